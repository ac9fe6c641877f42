// A block is scanned out before it runs, and may declare each name once.

const radius = 2;
const area = math_PI * radius * radius;
const radius = 3;
area;
