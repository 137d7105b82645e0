"""The first schema."""

import sqlalchemy as sa
from alembic import op

revision = "0001"
down_revision = None


def upgrade() -> None:
    op.create_table(
        "agencies",
        sa.Column("id", sa.Text(), nullable=False),
        sa.Column("name", sa.Text(), nullable=False),
        sa.Column("address", sa.Text(), nullable=False),
        sa.Column("phone", sa.Text(), nullable=False),
        sa.Column("notes", sa.Text(), nullable=False),
        sa.Column("latitude", sa.Double()),
        sa.Column("longitude", sa.Double()),
        sa.Column("demand", sa.Text(), nullable=False),
        sa.Column("learned", sa.Text(), nullable=False),
        sa.Column("pinned", sa.Boolean(), nullable=False),
        sa.Column("archived", sa.Boolean(), nullable=False),
        sa.Column("revision", sa.Integer(), nullable=False),
        sa.PrimaryKeyConstraint("id", name="pk_agencies"),
    )
    op.create_table(
        "donors",
        sa.Column("id", sa.Text(), nullable=False),
        sa.Column("name", sa.Text(), nullable=False),
        sa.Column("address", sa.Text(), nullable=False),
        sa.Column("phone", sa.Text(), nullable=False),
        sa.Column("notes", sa.Text(), nullable=False),
        sa.Column("archived", sa.Boolean(), nullable=False),
        sa.Column("revision", sa.Integer(), nullable=False),
        sa.PrimaryKeyConstraint("id", name="pk_donors"),
    )
    op.create_table(
        "drivers",
        sa.Column("id", sa.Text(), nullable=False),
        sa.Column("name", sa.Text(), nullable=False),
        sa.Column("phone", sa.Text(), nullable=False),
        sa.Column("archived", sa.Boolean(), nullable=False),
        sa.Column("revision", sa.Integer(), nullable=False),
        sa.PrimaryKeyConstraint("id", name="pk_drivers"),
    )
    op.create_table(
        "installation",
        sa.Column("id", sa.Text(), nullable=False),
        sa.Column("cookie_key", sa.Text(), nullable=False),
        sa.PrimaryKeyConstraint("id", name="pk_installation"),
    )
    op.create_table(
        "jobs",
        sa.Column("id", sa.Text(), nullable=False),
        sa.Column("part", sa.Integer(), autoincrement=False, nullable=False),
        sa.Column("kind", sa.Text(), nullable=False),
        sa.Column("arguments", sa.Text(), nullable=False),
        sa.Column("status", sa.Text(), nullable=False),
        sa.Column("done", sa.Integer(), nullable=False),
        sa.Column("total", sa.Integer(), nullable=False),
        sa.Column("attempts", sa.Integer(), nullable=False),
        sa.Column("error", sa.Text()),
        sa.Column("result", sa.Text()),
        sa.Column("created_at", sa.DateTime(), nullable=False),
        sa.Column("touched_at", sa.DateTime(), nullable=False),
        sa.PrimaryKeyConstraint("id", "part", name="pk_jobs"),
    )
    op.create_index("ix_jobs_status_created_at", "jobs", ["status", "created_at"])
    op.create_table(
        "estimates",
        sa.Column("agency_id", sa.Text(), nullable=False),
        sa.Column("entered_at", sa.DateTime(), nullable=False),
        sa.Column("demand", sa.Text(), nullable=False),
        sa.Column("pinned", sa.Boolean(), nullable=False),
        sa.ForeignKeyConstraint(["agency_id"], ["agencies.id"], name="fk_estimates_agency_id"),
        sa.PrimaryKeyConstraint("agency_id", "entered_at", name="pk_estimates"),
    )
    op.create_table(
        "history",
        sa.Column("agency_id", sa.Text(), nullable=False),
        sa.Column("category", sa.Text(), nullable=False),
        sa.Column("date", sa.Date(), nullable=False),
        sa.Column("amount", sa.Double(), nullable=False),
        sa.Column("delivered", sa.Boolean(), nullable=False),
        sa.ForeignKeyConstraint(["agency_id"], ["agencies.id"], name="fk_history_agency_id"),
        sa.PrimaryKeyConstraint("agency_id", "category", "date", name="pk_history"),
    )
    op.create_table(
        "routes",
        sa.Column("id", sa.Text(), nullable=False),
        sa.Column("name", sa.Text(), nullable=False),
        sa.Column("increment", sa.Double(), nullable=False),
        sa.Column("typical_supply", sa.Text()),
        sa.Column("donors", sa.Text(), nullable=False),
        sa.Column("driver_id", sa.Text()),
        sa.Column("schedule", sa.Text()),
        sa.Column("plan_revision", sa.Integer(), nullable=False),
        sa.Column("table_version", sa.Integer()),
        sa.Column("job_id", sa.Text()),
        sa.Column("failure", sa.Text()),
        sa.Column("archived", sa.Boolean(), nullable=False),
        sa.Column("revision", sa.Integer(), nullable=False),
        sa.ForeignKeyConstraint(["driver_id"], ["drivers.id"], name="fk_routes_driver_id"),
        sa.PrimaryKeyConstraint("id", name="pk_routes"),
    )
    op.create_index("ix_routes_driver_id", "routes", ["driver_id"])
    op.create_index("ix_routes_job_id", "routes", ["job_id"])
    op.create_table(
        "tokens",
        sa.Column("id", sa.Text(), nullable=False),
        sa.Column("digest", sa.Text(), nullable=False),
        sa.Column("label", sa.Text(), nullable=False),
        sa.Column("driver_id", sa.Text()),
        sa.Column("created_at", sa.DateTime(), nullable=False),
        sa.Column("revoked_at", sa.DateTime()),
        sa.ForeignKeyConstraint(["driver_id"], ["drivers.id"], name="fk_tokens_driver_id"),
        sa.PrimaryKeyConstraint("id", name="pk_tokens"),
        sa.UniqueConstraint("digest", name="uq_tokens_digest"),
    )
    op.create_index("ix_tokens_driver_id", "tokens", ["driver_id"])
    op.create_table(
        "calls",
        sa.Column("route_id", sa.Text(), nullable=False),
        sa.Column("date", sa.Date(), nullable=False),
        sa.Column("category", sa.Text(), nullable=False),
        sa.Column("agency_id", sa.Text(), nullable=False),
        sa.Column("demand", sa.Double(), nullable=False),
        sa.ForeignKeyConstraint(["agency_id"], ["agencies.id"], name="fk_calls_agency_id"),
        sa.ForeignKeyConstraint(["route_id"], ["routes.id"], name="fk_calls_route_id"),
        sa.PrimaryKeyConstraint("route_id", "date", "category", "agency_id", name="pk_calls"),
    )
    op.create_table(
        "events",
        sa.Column("sequence", sa.BigInteger().with_variant(sa.Integer(), "sqlite"), nullable=False),
        sa.Column("route_id", sa.Text(), nullable=False),
        sa.Column("date", sa.Date(), nullable=False),
        sa.Column("id", sa.Text(), nullable=False),
        sa.Column("at", sa.Text(), nullable=False),
        sa.Column("kind", sa.Text(), nullable=False),
        sa.Column("category", sa.Text()),
        sa.Column("amount", sa.Double()),
        sa.Column("agency", sa.Text()),
        sa.Column("demand", sa.Double()),
        sa.Column("advised", sa.Double()),
        sa.Column("policy_version", sa.Integer()),
        sa.Column("donor", sa.Text()),
        sa.Column("event", sa.Text()),
        sa.Column("replaces", sa.Text()),
        sa.Column("driver", sa.Text()),
        sa.Column("stops", sa.Text()),
        sa.Column("received_at", sa.DateTime(), nullable=False),
        sa.ForeignKeyConstraint(["agency"], ["agencies.id"], name="fk_events_agency"),
        sa.ForeignKeyConstraint(["driver"], ["drivers.id"], name="fk_events_driver"),
        sa.ForeignKeyConstraint(["route_id"], ["routes.id"], name="fk_events_route_id"),
        sa.PrimaryKeyConstraint("sequence", name="pk_events"),
        sa.UniqueConstraint("date", "route_id", "id", name="uq_events_date_route_id_id"),
    )
    op.create_index("ix_events_agency_date", "events", ["agency", "date"])
    op.create_table(
        "route_tables",
        sa.Column("route_id", sa.Text(), nullable=False),
        sa.Column("version", sa.Integer(), autoincrement=False, nullable=False),
        sa.Column("date", sa.Date()),
        sa.Column("digest", sa.Text(), nullable=False),
        sa.Column("gzipped", sa.LargeBinary(), nullable=False),
        sa.Column("published_at", sa.DateTime(), nullable=False),
        sa.ForeignKeyConstraint(["route_id"], ["routes.id"], name="fk_route_tables_route_id"),
        sa.PrimaryKeyConstraint("route_id", "version", name="pk_route_tables"),
    )
    op.create_table(
        "stand_ins",
        sa.Column("route_id", sa.Text(), nullable=False),
        sa.Column("date", sa.Date(), nullable=False),
        sa.Column("driver_id", sa.Text(), nullable=False),
        sa.ForeignKeyConstraint(["driver_id"], ["drivers.id"], name="fk_stand_ins_driver_id"),
        sa.ForeignKeyConstraint(["route_id"], ["routes.id"], name="fk_stand_ins_route_id"),
        sa.PrimaryKeyConstraint("route_id", "date", name="pk_stand_ins"),
    )
    op.create_index("ix_stand_ins_driver_id_date", "stand_ins", ["driver_id", "date"])
    op.create_table(
        "stops",
        sa.Column("route_id", sa.Text(), nullable=False),
        sa.Column("agency_id", sa.Text(), nullable=False),
        sa.Column("position", sa.Integer(), nullable=False),
        sa.ForeignKeyConstraint(["agency_id"], ["agencies.id"], name="fk_stops_agency_id"),
        sa.ForeignKeyConstraint(["route_id"], ["routes.id"], name="fk_stops_route_id"),
        sa.PrimaryKeyConstraint("route_id", "agency_id", name="pk_stops"),
    )
    op.create_index("ix_stops_agency_id", "stops", ["agency_id"])
