"""The base app: users and roles, the calendar, the docket, documents and notices."""
