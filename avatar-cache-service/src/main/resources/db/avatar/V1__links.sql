-- Which source a link stands for. The sender is '' for a group's picture or a bare prefetch.
CREATE TABLE avatar.links (
  link text COLLATE "C" NOT NULL,
  sender text COLLATE "C" NOT NULL,
  app text COLLATE "C" NOT NULL,
  url text NOT NULL,
  used_at timestamptz NOT NULL,
  PRIMARY KEY (link, sender)
);

CREATE INDEX links_by_sender ON avatar.links (app, sender);
CREATE INDEX links_by_age ON avatar.links (used_at);
