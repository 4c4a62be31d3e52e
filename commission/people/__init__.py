"""Accounts: inviting people, giving them roles, and signing in."""
