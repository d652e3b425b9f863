-- When the oldest registration was made whose traits the row still holds; null if it holds only the
-- last one's. An erasure from then or later takes the row, though it was registered again meanwhile.
ALTER TABLE devices ADD COLUMN kept_since timestamptz;
