-- The matching weights fitted on this archive's own proofread text, if any, and when they changed.
ALTER TABLE state ADD COLUMN weights_revision INTEGER NOT NULL DEFAULT 0;
CREATE TABLE weights (
    id   INTEGER PRIMARY KEY CHECK (id = 1),
    data BLOB NOT NULL
) STRICT;
