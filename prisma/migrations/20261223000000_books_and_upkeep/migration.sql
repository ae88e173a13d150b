-- AlterTable
ALTER TABLE "applied_events" ADD COLUMN     "line_id" TEXT;

-- AlterTable
ALTER TABLE "causes" ADD COLUMN     "parts" TEXT,
ADD COLUMN     "subject" TEXT;

-- AlterTable
ALTER TABLE "day_demand" ADD COLUMN     "known_since" BIGINT NOT NULL DEFAULT 0,
ADD COLUMN     "receipts" TEXT,
ADD COLUMN     "written_date" TEXT;

-- AlterTable
ALTER TABLE "day_reports" ADD COLUMN     "known_since" BIGINT NOT NULL DEFAULT 0,
ADD COLUMN     "stamps" TEXT,
ADD COLUMN     "written_date" TEXT;

-- AlterTable
ALTER TABLE "dead_letters" ADD COLUMN     "line_id" TEXT,
ADD COLUMN     "settled_at" TIMESTAMPTZ(3);

-- AlterTable
ALTER TABLE "lines" ADD COLUMN     "archived_at" TIMESTAMPTZ(3),
ADD COLUMN     "began_on" TEXT,
ADD COLUMN     "claimed_change" BIGINT NOT NULL DEFAULT 0,
ADD COLUMN     "resumed_on" TEXT;

-- AlterTable
ALTER TABLE "past_days" ADD COLUMN     "doubted" BOOLEAN NOT NULL DEFAULT false;

-- AlterTable
ALTER TABLE "pins" ADD COLUMN     "runs" TEXT;

-- AlterTable
ALTER TABLE "planned_days" ADD COLUMN     "dropped" BOOLEAN NOT NULL DEFAULT false,
ADD COLUMN     "frozen" TEXT,
ADD COLUMN     "published" TEXT,
ADD COLUMN     "runs" TEXT,
ADD COLUMN     "thawed_by" BIGINT;

-- CreateTable
CREATE TABLE "version_floors" (
    "line_id" TEXT NOT NULL,
    "version" INTEGER NOT NULL,

    CONSTRAINT "version_floors_pkey" PRIMARY KEY ("line_id")
);

-- CreateTable
CREATE TABLE "topic_positions" (
    "topic" TEXT NOT NULL,
    "partition" INTEGER NOT NULL,
    "offset" BIGINT NOT NULL,
    "timestamp" TEXT NOT NULL,

    CONSTRAINT "topic_positions_pkey" PRIMARY KEY ("topic","partition")
);

-- CreateTable
CREATE TABLE "upload_choices" (
    "line_id" TEXT NOT NULL,
    "choices" TEXT NOT NULL,

    CONSTRAINT "upload_choices_pkey" PRIMARY KEY ("line_id")
);

-- CreateTable
CREATE TABLE "withdrawn_days" (
    "line_id" TEXT NOT NULL,
    "date" TEXT NOT NULL,
    "kind" TEXT NOT NULL,
    "stamps" TEXT NOT NULL,

    CONSTRAINT "withdrawn_days_pkey" PRIMARY KEY ("line_id","date","kind")
);

-- Days that a shorter plan has left behind.
UPDATE "planned_days" AS day SET "dropped" = true
FROM "lines" AS line JOIN "plan_versions" AS latest ON latest."line_id" = line."id" AND latest."version" = line."latest_version"
WHERE day."line_id" = line."id" AND day."date" > latest."last_date";

-- Stored demand does not say when it was sent, so days that have passed with no plan must not get one after the fact.
UPDATE "lines" AS line SET "resumed_on" = GREATEST(
  (SELECT "first_date" FROM "plan_versions" WHERE "line_id" = line."id" AND "version" = line."latest_version"),
  (SELECT to_char(max("date")::date + 1, 'YYYY-MM-DD') FROM "past_days" WHERE "line_id" = line."id"),
  CASE WHEN line."planned_change" = line."last_change" THEN line."today" END
);
