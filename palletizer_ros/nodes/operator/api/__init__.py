"""The routes, a module for each subject, and the documents that they take and give."""
