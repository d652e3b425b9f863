-- The outcomes that a webhook has yet to take.
CREATE TABLE webhook_calls (
  serial bigint GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
  created_at timestamptz NOT NULL,
  due_at timestamptz NOT NULL,
  failures integer NOT NULL DEFAULT 0,
  app text COLLATE "C" NOT NULL,
  webhook text COLLATE "C" NOT NULL,
  notification_id text COLLATE "C" NOT NULL,
  user_id text COLLATE "C",
  body text NOT NULL
) WITH (autovacuum_vacuum_scale_factor = 0.02);
CREATE INDEX webhook_calls_due ON webhook_calls (app, webhook, due_at);
CREATE INDEX webhook_calls_of_user ON webhook_calls (user_id) WHERE user_id IS NOT NULL;
CREATE INDEX webhook_calls_age ON webhook_calls (created_at);
