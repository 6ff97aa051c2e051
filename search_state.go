package ocrsearch

// searchState is what searches keep between calls.
type searchState struct{}
