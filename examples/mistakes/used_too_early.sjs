// The inner `limit` is scanned out when the block begins. From then on it
// hides the outer one, even though it is still unassigned.

const limit = 10;
{
    display(limit);
    const limit = 20;
}
