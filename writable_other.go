//go:build !unix

package ocrsearch

import (
	"errors"
	"io/fs"
	"os"
)

// writable tries a file. A folder's own read-only mark means nothing on Windows.
func writable(path string) bool {
	if info, err := os.Stat(path); err != nil || info.IsDir() {
		return err == nil
	}
	file, err := os.OpenFile(path, os.O_WRONLY, 0)
	if err == nil {
		_ = file.Close()
	}
	return !errors.Is(err, fs.ErrPermission)
}
