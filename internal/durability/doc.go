// Package durability holds only tests. They break the real binary on purpose, by killing it, filling
// its disk and taking away its permissions, and then check that nothing was lost.
package durability
