"""The local page. It offers nothing to programs: `portcall app` starts it."""
