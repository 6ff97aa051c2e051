-- Times are Unix seconds. Places in a text are byte offsets into its UTF-8.

CREATE TABLE state (
    id                INTEGER PRIMARY KEY CHECK (id = 1),
    identity          TEXT NOT NULL,               -- tells this archive's index from another's
    revision          INTEGER NOT NULL DEFAULT 0,  -- the last one given to a document
    decision_revision INTEGER NOT NULL DEFAULT 0,
    engine            TEXT NOT NULL DEFAULT '',
    engine_url        TEXT NOT NULL DEFAULT '',
    importing         INTEGER NOT NULL DEFAULT 0,  -- the log entry of an import that has not ended
    clean_revision    INTEGER NOT NULL DEFAULT 0,  -- when the clean text last changed
    model_file        TEXT NOT NULL DEFAULT '',
    model_revision    INTEGER NOT NULL DEFAULT 0,
    model_base        INTEGER NOT NULL DEFAULT 0,  -- documents at the last full mining
    model_drift       INTEGER NOT NULL DEFAULT 0,  -- documents changed since
    model_time        INTEGER NOT NULL DEFAULT 0
) STRICT;
INSERT INTO state (id, identity) VALUES (1, lower(hex(randomblob(8))));

-- A row is never removed: a deleted one tells the index what to drop, and holds its corrections.
CREATE TABLE documents (
    key          INTEGER PRIMARY KEY,
    id           TEXT NOT NULL UNIQUE,
    revision     INTEGER NOT NULL UNIQUE,     -- of the last change of any kind
    ocr_revision INTEGER NOT NULL,            -- of the last change that mining must see
    born         INTEGER NOT NULL,            -- the revision that first stored it
    deleted      INTEGER NOT NULL DEFAULT 0,  -- the log entry that deleted it
    hash         BLOB NOT NULL,
    source       INTEGER NOT NULL,            -- the file it came from, or 0
    pages        INTEGER NOT NULL,
    lines        INTEGER NOT NULL,
    images       INTEGER NOT NULL,
    characters   INTEGER NOT NULL,
    bytes        INTEGER NOT NULL,
    corrections  INTEGER NOT NULL DEFAULT 0,
    stale        INTEGER NOT NULL DEFAULT 0
) STRICT;
CREATE INDEX documents_by_source ON documents (source) WHERE source > 0;

-- What a list of hits needs, apart from the bulky rest.
CREATE TABLE texts (
    key       INTEGER PRIMARY KEY REFERENCES documents,
    title     TEXT NOT NULL,
    date      TEXT NOT NULL,
    meta      TEXT NOT NULL,  -- a JSON object, or empty
    text      TEXT NOT NULL,
    corrected TEXT            -- the text with its edits played over it; NULL if they change nothing
) STRICT;

CREATE TABLE layouts (
    key    INTEGER PRIMARY KEY REFERENCES documents,
    layout BLOB NOT NULL  -- gzipped JSON: pages, candidates, scores, unranked
) STRICT;

CREATE TABLE images (
    key        INTEGER NOT NULL REFERENCES documents,
    page       INTEGER NOT NULL,
    media_type TEXT NOT NULL,
    width      INTEGER NOT NULL,
    height     INTEGER NOT NULL,
    data       BLOB NOT NULL,
    PRIMARY KEY (key, page)
) STRICT;

CREATE TABLE sources (
    id          INTEGER PRIMARY KEY,
    path        TEXT NOT NULL UNIQUE,
    name        TEXT NOT NULL,  -- the id of its document, unless the file gives ids itself
    fingerprint TEXT NOT NULL   -- empty unless it was read whole, and all that it gave still stands
) STRICT;
CREATE INDEX sources_by_name ON sources (name);

CREATE TABLE clean_text (
    id   INTEGER PRIMARY KEY,
    hash BLOB NOT NULL UNIQUE,
    text TEXT NOT NULL
) STRICT;

CREATE TABLE actions (
    id        INTEGER PRIMARY KEY,
    time      INTEGER NOT NULL,
    author    TEXT NOT NULL,
    kind      TEXT NOT NULL,
    summary   TEXT NOT NULL,
    count     INTEGER NOT NULL,
    target    INTEGER NOT NULL DEFAULT 0,  -- for an undo or a redo, the entry it turned off or on
    undone_by INTEGER NOT NULL DEFAULT 0
) STRICT;

-- Edits and decisions are only ever appended. Those of an undone entry are passed over.
CREATE TABLE edits (
    id         INTEGER PRIMARY KEY,
    key        INTEGER NOT NULL REFERENCES documents,
    action     INTEGER NOT NULL REFERENCES actions,
    basis      INTEGER NOT NULL,  -- a hash of the OCR text that start points into
    start      INTEGER NOT NULL,  -- -1 in a row that only clears the flags of earlier stale edits
    original   TEXT NOT NULL,
    text       TEXT NOT NULL,
    lead       TEXT NOT NULL,     -- the OCR just before and after, to find the place in a new text
    trail      TEXT NOT NULL,
    reason     TEXT NOT NULL,
    confidence REAL NOT NULL
) STRICT;
CREATE INDEX edits_by_document ON edits (key);
CREATE INDEX edits_by_action ON edits (action);

CREATE TABLE decisions (
    id             INTEGER PRIMARY KEY,
    action         INTEGER NOT NULL REFERENCES actions,
    folded_term    TEXT NOT NULL,
    folded_variant TEXT NOT NULL,
    term           TEXT NOT NULL,
    variant        TEXT NOT NULL,
    verdict        TEXT NOT NULL,
    note           TEXT NOT NULL,
    author         TEXT NOT NULL,
    time           INTEGER NOT NULL
) STRICT;
CREATE INDEX decisions_by_pair ON decisions (folded_term, folded_variant);
CREATE INDEX decisions_by_action ON decisions (action);

CREATE TABLE proposals (
    id       INTEGER PRIMARY KEY,
    time     INTEGER NOT NULL,
    kind     TEXT NOT NULL,
    key      INTEGER NOT NULL REFERENCES documents,
    basis    INTEGER NOT NULL,
    start    INTEGER NOT NULL,
    original TEXT NOT NULL,
    text     TEXT NOT NULL,
    lead     TEXT NOT NULL,
    trail    TEXT NOT NULL,
    term     TEXT NOT NULL,
    variant  TEXT NOT NULL,
    name     TEXT NOT NULL,
    note     TEXT NOT NULL,
    seen     INTEGER NOT NULL,           -- the last entry of the log when it was made
    verdict  TEXT NOT NULL DEFAULT '',   -- holds only while its entry is not undone
    action   INTEGER NOT NULL DEFAULT 0
) STRICT;
CREATE INDEX proposals_by_document ON proposals (key);
CREATE INDEX proposals_by_action ON proposals (action);

CREATE TABLE accounts (
    name     TEXT PRIMARY KEY COLLATE NOCASE,
    password TEXT NOT NULL,  -- an Argon2id hash in PHC form
    created  INTEGER NOT NULL
) STRICT;

-- Log-in sessions and API tokens. Only the SHA-256 of each secret is kept.
CREATE TABLE sessions (
    hash    BLOB PRIMARY KEY,
    account TEXT NOT NULL COLLATE NOCASE REFERENCES accounts ON DELETE CASCADE,
    expires INTEGER NOT NULL
) STRICT;

CREATE TABLE tokens (
    name    TEXT PRIMARY KEY COLLATE NOCASE,
    hash    BLOB NOT NULL UNIQUE,
    created INTEGER NOT NULL
) STRICT;

CREATE TRIGGER new_password_ends_sessions AFTER UPDATE OF password ON accounts
BEGIN
    DELETE FROM sessions WHERE account = new.name;
END;
