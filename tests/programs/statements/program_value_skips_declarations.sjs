// chapter=3
"kept";
{
    const unused = 0;
}
function later() { return 1; }
// value: "kept"
