-- The times during which a token was a user's, once they have ended. The id is the device's: a hash
-- whose first half finds the token. It keeps what waited from reaching a phone that has been left.
CREATE TABLE sign_outs (
  id uuid NOT NULL,
  at timestamptz NOT NULL,
  since timestamptz NOT NULL,
  -- Whether dispatch has been told.
  announced boolean NOT NULL DEFAULT false,
  app text COLLATE "C" NOT NULL,
  PRIMARY KEY (id, at)
);
CREATE INDEX sign_outs_unannounced ON sign_outs (at) WHERE NOT announced;
CREATE INDEX sign_outs_age ON sign_outs (at);
