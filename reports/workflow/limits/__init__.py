"""Limit tables: drafts, checks, revisions and the evaluations pinned to them."""
