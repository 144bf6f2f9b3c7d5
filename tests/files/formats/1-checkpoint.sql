PRAGMA application_id = 1129467213;
PRAGMA user_version = 1;
BEGIN TRANSACTION;
CREATE TABLE results (stage TEXT, task INTEGER, result TEXT, PRIMARY KEY (stage, task));
INSERT INTO "results" VALUES('first',0,'{"crimes": 14587.598656279964, "prisoners": 489.8748010213544, "detection_probability": 0.02269074219304604, "welfare_loss": 62.75651711166525, "security_spending": 36.73674482655614, "crimes_per_offender": 9.010082579112902, "prison_risk": 0.1220077750775182, "ever_imprisoned": 0.020273893950080613, "reason": ""}');
INSERT INTO "results" VALUES('first',1,'{"crimes": 13678.96010733799, "prisoners": 620.7899860513063, "detection_probability": 0.022709015332450018, "welfare_loss": 64.23799526031006, "security_spending": 40.14053963733397, "crimes_per_offender": 9.009284456540472, "prison_risk": 0.1363946525719875, "ever_imprisoned": 0.017562314816039332, "reason": ""}');
CREATE TABLE runs (stage TEXT PRIMARY KEY, inputs TEXT);
INSERT INTO "runs" VALUES('first','c5b274f01c3954f2a1e971249b45802e1b2aee29100a16ad9ff5db3d04662950');
COMMIT;
