CREATE TABLE devices (
  -- The first half of an id is a hash of the token, so this index also finds a token's owners.
  id uuid PRIMARY KEY,
  first_registered_at timestamptz NOT NULL,
  last_registered_at timestamptz NOT NULL,
  retired_at timestamptz,
  retired_reason text,
  app text COLLATE "C" NOT NULL,
  user_id text COLLATE "C" NOT NULL,
  provider text NOT NULL,
  token text NOT NULL,
  environment text,
  p256dh text,
  auth text,
  kind text NOT NULL,
  platform text,
  bundle_id text,
  activity_id text,
  installation_id text,
  time_zone text,
  locale text,
  attributes json
) WITH (autovacuum_vacuum_scale_factor = 0.05);
CREATE INDEX devices_of_user ON devices (app, user_id);

-- These three serve the sweeps and restoring. Other statements test retired_reason, not retired_at,
-- so that the planner cannot mistake one of them for a short cut.
CREATE INDEX devices_unseen ON devices (last_registered_at)
  WHERE retired_at IS NULL AND provider NOT IN ('email', 'sms');
CREATE INDEX devices_activities ON devices (last_registered_at)
  WHERE retired_at IS NULL AND kind = 'live-activity';
CREATE INDEX devices_retired ON devices (retired_at) WHERE retired_at IS NOT NULL;

CREATE TABLE topic_members (
  -- A hash of the app and the topic: a topic and a user together can outgrow an index row.
  topic_key uuid NOT NULL,
  joined_at timestamptz NOT NULL,
  user_id text COLLATE "C" NOT NULL,
  app text COLLATE "C" NOT NULL,
  topic text COLLATE "C" NOT NULL,
  PRIMARY KEY (topic_key, user_id)
);
CREATE INDEX topics_of_user ON topic_members (app, user_id);

-- The broadcasts that have begun, so that a redelivered request begins none again. The cursor of
-- one that is under way is in its timer.
CREATE TABLE broadcasts (
  id uuid PRIMARY KEY,
  began timestamptz NOT NULL
);
CREATE INDEX broadcasts_age ON broadcasts (began);
