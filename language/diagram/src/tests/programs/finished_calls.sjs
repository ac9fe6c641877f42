const area = (width, height) => width * height;
const surface = side => 6 * area(side, side);
surface(2) + area(3, 4);
