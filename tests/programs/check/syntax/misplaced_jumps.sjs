// chapter=3
return 1; // check: syntax
break; // check: syntax
while (true) { const f = () => { continue; }; } // check: syntax
