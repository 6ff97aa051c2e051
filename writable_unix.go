//go:build unix

package ocrsearch

import "golang.org/x/sys/unix"

// writable asks without opening: closing any handle on the database would drop SQLite's locks.
func writable(path string) bool { return unix.Access(path, unix.W_OK) == nil }
