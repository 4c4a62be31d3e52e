"""What every other package stands on: people and roles, the calendar, the docket, documents and notices."""
