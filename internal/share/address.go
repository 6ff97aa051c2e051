package share

import (
	"encoding/json"
	"errors"
	"io/fs"
	"net"
	"os"
	"path/filepath"
)

// The socket lies in a folder that only its owner can enter. That is inside the archive's own
// where it can be, so that containers with a temporary folder each still meet. A path too long for
// a socket, or a file system that has none, puts it in the temporary folder.
const (
	addressFile  = "holder.json"
	socketFolder = "holder"
	socketName   = "socket"
	// maxSocketPath is the lowest limit of the systems we run on: macOS's.
	maxSocketPath = 103
)

type address struct {
	// Dir tells an address that was copied here with the rest of another archive.
	Dir    string `json:"dir"`
	Socket string `json:"socket"`
}

// listen is called only by the holder, so what it finds was left by a process that died.
func listen(dir string) (listener net.Listener, withdraw func(), err error) {
	if dir, err = filepath.Abs(dir); err != nil {
		return nil, nil, err
	}
	if socket, err := readAddress(dir); err == nil && filepath.Base(socket) == socketName {
		removeSocket(socket)
	}
	socket := filepath.Join(dir, socketFolder, socketName)
	removeSocket(socket)
	if err = os.Mkdir(filepath.Dir(socket), 0o700); err == nil {
		listener, err = net.Listen("unix", socket)
	}
	if err != nil {
		removeSocket(socket)
		private, err := os.MkdirTemp("", "ocrsearch-")
		if err != nil {
			return nil, nil, err
		}
		socket = filepath.Join(private, socketName)
		if listener, err = net.Listen("unix", socket); err != nil {
			removeSocket(socket)
			return nil, nil, err
		}
	}
	path := filepath.Join(dir, addressFile)
	content, _ := json.Marshal(address{dir, socket}) // strings cannot fail
	// On a full disk, a socket inside the folder is found without this.
	_ = os.WriteFile(path, content, 0o600)
	return listener, func() {
		_ = os.Remove(path)
		_ = listener.Close()
		removeSocket(socket)
	}, nil
}

func removeSocket(socket string) {
	_ = os.Remove(socket)
	_ = os.Remove(filepath.Dir(socket))
}

func findSocket(dir string) (string, error) {
	socket := filepath.Join(dir, socketFolder, socketName)
	if _, err := os.Lstat(socket); !errors.Is(err, fs.ErrNotExist) && len(socket) <= maxSocketPath {
		return socket, err
	}
	return readAddress(dir)
}

func readAddress(dir string) (string, error) {
	content, err := os.ReadFile(filepath.Join(dir, addressFile))
	if err != nil {
		return "", err
	}
	var a address
	if err := json.Unmarshal(content, &a); err != nil {
		return "", err
	}
	here, err := os.Stat(dir)
	if err != nil {
		return "", err
	}
	if there, err := os.Stat(a.Dir); err != nil || !os.SameFile(here, there) {
		return "", errors.New("the address is that of another folder")
	}
	return a.Socket, nil
}
