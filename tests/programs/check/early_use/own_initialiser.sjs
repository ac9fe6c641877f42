// chapter=1
const n = 1;
{
    const n = n + 1; // check: use-before-declaration
}
