-- A journal of version 1, as SQLite dumps it. Never edit this: every release must read it.
PRAGMA application_id = 1347179610;
PRAGMA user_version = 1;
BEGIN TRANSACTION;
CREATE TABLE commits (count INTEGER NOT NULL);
INSERT INTO "commits" VALUES(13);
CREATE TABLE gone (id TEXT PRIMARY KEY, pallet INTEGER NOT NULL, fate TEXT NOT NULL);
INSERT INTO "gone" VALUES('lost',2,'lost');
CREATE TABLE history (turn INTEGER PRIMARY KEY, record TEXT NOT NULL);
INSERT INTO "history" VALUES(1,'386d895f{"$":"Box","id":"shipped","length":400,"width":300,"height":200,"weight":5.0,"max_load":null,"sku":"","upright":false}');
CREATE TABLE pallets (number INTEGER PRIMARY KEY, saved INTEGER NOT NULL, record TEXT NOT NULL);
INSERT INTO "pallets" VALUES(1,0,'90f82c62{"$":"Deck","number":1,"id":"pallet-1","pallet":{"$":"Pallet","length":1200,"width":800,"height":1800,"max_weight":1000.0,"weight":25.0},"rules":{"$":"Rules","min_support":0.7,"contact_tolerance":5,"max_overhang":0.3,"cog_zone":0.5,"gap":0,"tipping":false,"max_acceleration":0.0}}');
INSERT INTO "pallets" VALUES(2,0,'a315ed4b{"$":"Deck","number":2,"id":"second","pallet":{"$":"Pallet","length":1200,"width":800,"height":1800,"max_weight":1000.0,"weight":25.0},"rules":{"$":"Rules","min_support":0.7,"contact_tolerance":5,"max_overhang":0.3,"cog_zone":0.5,"gap":0,"tipping":false,"max_acceleration":0.0}}');
CREATE TABLE stacked (
    turn INTEGER PRIMARY KEY, pallet INTEGER NOT NULL, id TEXT NOT NULL, record TEXT NOT NULL);
INSERT INTO "stacked" VALUES(1,1,'shipped','ce473580{"$":"Stacked","offer":{"$":"Offer","arrival":{"$":"Arrival","box":{"$":"Box","id":"shipped","length":400,"width":300,"height":200,"weight":5.0,"max_load":null,"sku":"","upright":false},"details":{}},"placement":{"$":"Placement","box":{"$":"Box","id":"shipped","length":400,"width":300,"height":200,"weight":5.0,"max_load":null,"sku":"","upright":false},"position":[0,0,0],"size":[300,400,200],"grip_offset":[0,0]},"pallet_id":"pallet-1","sequence":0,"stack_height":0,"stamp":1000000000},"placement":{"$":"Placement","box":{"$":"Box","id":"shipped","length":400,"width":300,"height":200,"weight":5.0,"max_load":null,"sku":"","upright":false},"position":[0,0,0],"size":[300,400,200],"grip_offset":[0,0]}}');
INSERT INTO "stacked" VALUES(2,2,'loaded','429881ab{"$":"Stacked","offer":{"$":"Offer","arrival":{"$":"Arrival","box":{"$":"Box","id":"loaded","length":400,"width":300,"height":200,"weight":5.0,"max_load":null,"sku":"","upright":false},"details":{}},"placement":{"$":"Placement","box":{"$":"Box","id":"loaded","length":400,"width":300,"height":200,"weight":5.0,"max_load":null,"sku":"","upright":false},"position":[400,250,0],"size":[400,300,200],"grip_offset":[0,0]},"pallet_id":"second","sequence":0,"stack_height":0,"stamp":1000000000},"placement":{"$":"Placement","box":{"$":"Box","id":"loaded","length":400,"width":300,"height":200,"weight":5.0,"max_load":null,"sku":"","upright":false},"position":[400,250,0],"size":[400,300,200],"grip_offset":[0,0]}}');
CREATE TABLE status (only INTEGER PRIMARY KEY CHECK (only = 1), record TEXT NOT NULL);
INSERT INTO "status" VALUES(1,'e9786140{"$":"Status","outstanding":{"$":"Offer","arrival":{"$":"Arrival","box":{"$":"Box","id":"offered","length":400,"width":300,"height":200,"weight":5.0,"max_load":null,"sku":"","upright":false},"details":{}},"placement":{"$":"Placement","box":{"$":"Box","id":"offered","length":400,"width":300,"height":200,"weight":5.0,"max_load":null,"sku":"","upright":false},"position":[0,500,0],"size":[400,300,200],"grip_offset":[0,0]},"pallet_id":"second","sequence":1,"stack_height":200,"stamp":1000000000},"blocked":"","unreachable":[{"$":"Placement","box":{"$":"Box","id":"offered","length":400,"width":300,"height":200,"weight":5.0,"max_load":null,"sku":"","upright":false},"position":[0,0,0],"size":[400,300,200],"grip_offset":[0,0]}],"returned":"offered"}');
CREATE TABLE waiting (turn INTEGER PRIMARY KEY, id TEXT NOT NULL UNIQUE, record TEXT NOT NULL);
INSERT INTO "waiting" VALUES(0,'offered','bdc0bcdd{"$":"Arrival","box":{"$":"Box","id":"offered","length":400,"width":300,"height":200,"weight":5.0,"max_load":null,"sku":"","upright":false},"details":{}}');
INSERT INTO "waiting" VALUES(1,'waiting','437ccb0d{"$":"Arrival","box":{"$":"Box","id":"waiting","length":400,"width":300,"height":200,"weight":5.0,"max_load":40.0,"sku":"tea","upright":true},"details":{"size":[0.4,0.3,0.2],"frame":"","stamp":[0,0],"pose":[0.0,0.0,0.0,0.0,0.0,0.0,1.0]}}');
CREATE INDEX stacked_by_id ON stacked (id);
CREATE INDEX stacked_by_pallet ON stacked (pallet);
COMMIT;
