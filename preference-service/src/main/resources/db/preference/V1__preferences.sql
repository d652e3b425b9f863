-- A user without a row has the defaults.
CREATE TABLE preferences (
  app text COLLATE "C" NOT NULL,
  user_id text COLLATE "C" NOT NULL,
  document text NOT NULL,
  changed_at timestamptz NOT NULL,
  PRIMARY KEY (app, user_id)
);

-- The key is a hash of type and target: the longest user and target would not fit an index entry.
CREATE TABLE mutes (
  app text COLLATE "C" NOT NULL,
  user_id text COLLATE "C" NOT NULL,
  key uuid NOT NULL,
  type text NOT NULL,
  target text NOT NULL,
  until timestamptz,
  changed_at timestamptz NOT NULL,
  PRIMARY KEY (app, user_id, key)
);
CREATE INDEX mutes_end ON mutes (until) WHERE until IS NOT NULL;

-- What is counted for a user. The row is also the lock that puts their notifications in order.
-- touched_on moves once a day, so that most updates leave the indexes alone.
CREATE TABLE tallies (
  app text COLLATE "C" NOT NULL,
  user_id text COLLATE "C" NOT NULL,
  badge integer NOT NULL DEFAULT 0,
  recent text,
  touched_on timestamptz NOT NULL,
  PRIMARY KEY (app, user_id)
) WITH (fillfactor = 70);
CREATE INDEX tallies_age ON tallies (touched_on);

-- What each counted notification came to, so that a replay comes to the same. The key is a hash.
CREATE TABLE ledger (
  key uuid PRIMARY KEY,
  at timestamptz NOT NULL,
  badge integer,
  result text NOT NULL,
  detail text
);
CREATE INDEX ledger_age ON ledger (at);

CREATE TABLE digest_events (
  digest uuid NOT NULL,
  position bigint GENERATED ALWAYS AS IDENTITY,
  app text COLLATE "C" NOT NULL,
  user_id text COLLATE "C" NOT NULL,
  withdrawal_key uuid NOT NULL,
  began timestamptz NOT NULL,
  closes_at timestamptz NOT NULL,
  message text NOT NULL,
  PRIMARY KEY (digest, position)
);
CREATE INDEX digest_events_of_user ON digest_events (app, user_id);
CREATE INDEX digest_events_age ON digest_events (closes_at);

-- A route in the mode "first" that has a further channel to go to.
CREATE TABLE routes (
  id uuid PRIMARY KEY,
  app text COLLATE "C" NOT NULL,
  user_id text COLLATE "C" NOT NULL,
  began timestamptz NOT NULL,
  step integer NOT NULL,
  unfailed text[] NOT NULL,
  seen boolean NOT NULL DEFAULT false,
  due_at timestamptz NOT NULL
);
CREATE INDEX routes_of_user ON routes (app, user_id);
CREATE INDEX routes_age ON routes (due_at);
