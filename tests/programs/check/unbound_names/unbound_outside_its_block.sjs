// chapter=1
if (true) { const inner = 1; } else {}
inner; // check: unbound-name
