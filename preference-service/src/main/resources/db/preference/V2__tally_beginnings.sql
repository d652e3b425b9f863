-- When the earliest request that it counts was accepted. An erasure from before that leaves it be.
ALTER TABLE tallies ADD COLUMN began timestamptz NOT NULL DEFAULT 'epoch';
