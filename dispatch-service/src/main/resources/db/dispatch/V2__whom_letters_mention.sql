ALTER TABLE dead_letters
  ADD COLUMN source_partition integer,
  ADD COLUMN source_offset    bigint,
  -- Only where the original is just the start of its record.
  ADD COLUMN whole_size       integer,
  ADD COLUMN replayable       boolean NOT NULL DEFAULT true,
  -- A hash of each user in it, with their app. Null until a letter of an older version is read.
  ADD COLUMN mentions         bigint[];

CREATE INDEX dead_letters_mentioning ON dead_letters USING gin (mentions) WHERE mentions IS NOT NULL;
CREATE INDEX dead_letters_unread ON dead_letters (position) WHERE mentions IS NULL;
DROP INDEX dead_letters_of_nobody;
