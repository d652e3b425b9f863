-- When the item's request was accepted. It tells a new use of an id from a redelivery.
ALTER TABLE inbox_items ADD COLUMN began timestamptz;
