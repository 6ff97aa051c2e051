package format

type writtenPage struct{ unended bool }
