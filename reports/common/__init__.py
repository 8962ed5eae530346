"""What all reports share: figures, the Gantt chart, formatting, workbooks and the page's frame."""
