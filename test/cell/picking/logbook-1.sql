-- A logbook of version 1, as SQLite dumps it. Never edit this: every release must read it.
-- Its box is the one that is outstanding in ../journal-1.sql.
PRAGMA user_version = 1;
BEGIN TRANSACTION;
CREATE TABLE entry (box_id, pallet_id, sequence, whereabouts);
INSERT INTO "entry" VALUES('offered','second',1,'released');
COMMIT;
