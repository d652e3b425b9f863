CREATE TABLE templates (
  app text COLLATE "C" NOT NULL,
  name text COLLATE "C" NOT NULL,
  version integer NOT NULL,
  -- Never used twice, even after a deletion, so a replica may cache by it.
  serial bigint GENERATED ALWAYS AS IDENTITY UNIQUE,
  created_at timestamptz NOT NULL,
  content text NOT NULL,
  PRIMARY KEY (app, name, version)
);
