-- Every service's schema has these two tables.

CREATE TABLE timers (
  kind text NOT NULL,
  id uuid NOT NULL,
  due_at timestamptz NOT NULL,
  app text COLLATE "C" NOT NULL,
  notification_id text COLLATE "C" NOT NULL,
  user_id text COLLATE "C",
  device_id text,
  provider text,
  began timestamptz NOT NULL,
  cancellable boolean NOT NULL,
  payload text NOT NULL,
  PRIMARY KEY (id, kind)
) WITH (autovacuum_vacuum_scale_factor = 0.02);
CREATE INDEX timers_due ON timers (kind, due_at);
CREATE INDEX timers_of_notification ON timers (app, notification_id) WHERE cancellable;
CREATE INDEX timers_of_user ON timers (app, user_id) WHERE user_id IS NOT NULL;

CREATE TABLE withdrawals (
  key uuid PRIMARY KEY,
  at timestamptz NOT NULL,
  -- Rises in the order in which rows are committed.
  turn bigint NOT NULL,
  -- 23 bits of hash, by which a replica rules out most records without asking.
  hint integer NOT NULL
);
CREATE SEQUENCE withdrawal_turns;
CREATE INDEX withdrawals_in_turn ON withdrawals (turn);
CREATE INDEX withdrawals_age ON withdrawals (at);
