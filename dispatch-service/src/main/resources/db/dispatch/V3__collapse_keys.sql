-- The latest notification that a device was sent under a collapse key. The key is a hash of both.
CREATE TABLE collapse_keys (
  key uuid PRIMARY KEY,
  meant_for timestamptz NOT NULL,
  -- Moves once a day, so that most updates leave the index alone.
  touched_on timestamptz NOT NULL,
  notification_id text NOT NULL
) WITH (fillfactor = 80);
CREATE INDEX collapse_keys_age ON collapse_keys (touched_on);
