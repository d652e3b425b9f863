-- Every change to an inbox locks and bumps this row first. Streams watch it, and the lock makes
-- one user's positions rise in the order of their commits.
CREATE TABLE inboxes (
  app text COLLATE "C" NOT NULL,
  user_id text COLLATE "C" NOT NULL,
  revision bigint NOT NULL,
  changed_at timestamptz NOT NULL,
  PRIMARY KEY (app, user_id)
);
CREATE INDEX inboxes_age ON inboxes (changed_at);

CREATE TABLE inbox_items (
  key uuid PRIMARY KEY,
  position bigint GENERATED ALWAYS AS IDENTITY,
  created_at timestamptz NOT NULL,
  read_at timestamptz,
  archived_at timestamptz,
  -- Whether a route waits to hear that it was read.
  followed boolean NOT NULL,
  app text COLLATE "C" NOT NULL,
  user_id text COLLATE "C" NOT NULL,
  notification_id text NOT NULL,
  content text NOT NULL
);
CREATE INDEX inbox_feed ON inbox_items (app, user_id, position);
CREATE INDEX inbox_age ON inbox_items (created_at);
