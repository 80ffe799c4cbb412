"""The tables as queries see them. The migrations create them."""

from sqlalchemy import column, table

# One row. Every edit locks it, which puts the edits of all processes in one order. Ids are counted here
# too, so that they rise in that order and are never used twice, whatever the database's auto-increment does.
head = table(
    "model_head",
    column("id"),
    column("revision"),
    column("purge_revision"),
    column("next_object_id"),
    column("next_event_id"),
)

# `revision` is that of the last write, feedback included. `name` is there for people who read the table.
objects = table(
    "model_objects", column("id"), column("kind"), column("name"), column("revision"), column("body")
)

samples = table("model_samples", column("object_id"), column("time"), column("value"))

events = table("model_events", *map(column, ("id", "time", "kind", "subject", "actor", "message", "figures")))

# A row for each run of an orchestrator. While it has peers, it counts `beat` up to show that it lives.
members = table("model_members", column("id"), column("name"), column("beat"))

# `swept` says that the holder has looked at all that the lease covers. `writes` serves the fence.
leases = table("model_leases", column("name"), column("member"), column("swept"), column("writes"))

# At most one row: which deployment this is, to a cloud.
identity = table("cloud_identity", column("id"), column("format"), column("deployment"), column("secret"))
