"""What the server and a worker tell each other, through a job's folder."""

STATUS, CANCEL = "status.json", "cancel"
RUNNING, DONE, FAILED, CANCELLED = "running", "done", "failed", "cancelled"
