// Package projecttest holds the tests of the project as a whole: the order of its imports, each way
// of installing it, and the commands that its manual shows.
package projecttest
