CREATE TABLE dead_letters (
  position        bigint GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
  id              uuid NOT NULL UNIQUE,
  app             text COLLATE "C",
  notification_id text COLLATE "C",
  user_id         text COLLATE "C",
  device_id       text,
  provider        text,
  reason          text NOT NULL,
  detail          text NOT NULL,
  at              timestamptz NOT NULL,
  topic           text NOT NULL,
  key             bytea,
  original        bytea,
  size            integer GENERATED ALWAYS AS (coalesce(octet_length(original), 0)) STORED
);
CREATE INDEX dead_letters_of_app ON dead_letters (app, position);
-- Hash indexes, since the names in a rejected request can be too long for a B-tree's entry.
CREATE INDEX dead_letters_of_notification ON dead_letters USING hash (notification_id);
CREATE INDEX dead_letters_of_user ON dead_letters USING hash (user_id);
CREATE INDEX dead_letters_of_nobody ON dead_letters (at) WHERE user_id IS NULL;
CREATE INDEX dead_letters_age ON dead_letters (at);

-- The credentials that each replica finds in trouble.
CREATE TABLE troubles (
  replica    uuid NOT NULL,
  credential text NOT NULL,
  state      text NOT NULL,
  detail     text NOT NULL,
  since      timestamptz NOT NULL,
  seen_at    timestamptz NOT NULL,
  PRIMARY KEY (replica, credential)
);
