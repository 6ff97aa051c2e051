// Command ocrsearch indexes, searches and corrects archives whose OCR is bad.
package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/signal"
	"syscall"
)

func main() {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	// After the first signal, a second one ends the process at once.
	context.AfterFunc(ctx, stop)
	status := execute(ctx, os.Args[1:], os.Stdin, os.Stdout, os.Stderr)
	stop()
	os.Exit(status)
}

// execute runs one command line and returns its exit status.
func execute(ctx context.Context, args []string, stdin io.Reader, stdout, stderr io.Writer) int {
	started := false
	root := newRootCommand(func() { started = true })
	root.SetArgs(args)
	root.SetIn(stdin)
	root.SetOut(stdout)
	root.SetErr(stderr)
	command, err := root.ExecuteContextC(ctx)
	if err == nil {
		return 0
	}
	fmt.Fprintln(stderr, "ocrsearch:", err)
	if !started || errors.As(err, new(wrongCallError)) {
		fmt.Fprintf(stderr, "See '%s --help'.\n", command.CommandPath())
		return 2
	}
	return 1
}

// wrongCallError is a fault in the command line itself.
type wrongCallError struct{ error }

func (e wrongCallError) Unwrap() error { return e.error }

// wrongCall makes an error that exits with status 2.
func wrongCall(format string, args ...any) error {
	return wrongCallError{fmt.Errorf(format, args...)}
}
