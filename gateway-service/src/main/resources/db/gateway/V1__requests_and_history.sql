-- One row for each accepted request. It is what recognises a repeat, and holds no message text.
CREATE TABLE requests (
  -- The Kafka record that brought it, which tells a redelivery from a producer's repeat.
  source bigint NOT NULL,
  accepted_at timestamptz NOT NULL,
  due_at timestamptz NOT NULL,
  listed integer,
  app text COLLATE "C" NOT NULL,
  id text COLLATE "C" NOT NULL,
  kind text NOT NULL,
  audience text NOT NULL,
  category text,
  template text,
  -- Eight bytes of hash for each listed user.
  user_hashes bytea,
  PRIMARY KEY (app, id)
);
CREATE INDEX requests_by_time ON requests (app, due_at);

-- One row for each recipient of a notification, with a line of text for each outcome.
CREATE TABLE history (
  first_at timestamptz NOT NULL,
  -- Rounded up coarsely, so that appending an outcome seldom touches an index.
  kept_from timestamptz NOT NULL,
  app text COLLATE "C" NOT NULL,
  notification_id text COLLATE "C" NOT NULL,
  recipient text COLLATE "C" NOT NULL,
  user_id text,
  events text NOT NULL,
  PRIMARY KEY (notification_id, app, recipient)
) WITH (fillfactor = 85);
CREATE INDEX history_of_user ON history (recipient, app, first_at) WHERE user_id IS NOT NULL;
CREATE INDEX history_age ON history (kept_from);

-- Running counts, only for notifications with too many recipients to count on demand.
CREATE TABLE tallies (
  app text COLLATE "C" NOT NULL,
  notification_id text COLLATE "C" NOT NULL,
  counts text NOT NULL DEFAULT '{}',
  kept_from timestamptz NOT NULL,
  PRIMARY KEY (notification_id, app)
) WITH (fillfactor = 50);
CREATE INDEX tallies_age ON tallies (kept_from);

CREATE TABLE stats (
  minute timestamptz NOT NULL,
  app text COLLATE "C" NOT NULL,
  status text COLLATE "C" NOT NULL,
  reason text COLLATE "C" NOT NULL,
  outcomes bigint NOT NULL,
  PRIMARY KEY (minute, app, status, reason)
) WITH (fillfactor = 70);
