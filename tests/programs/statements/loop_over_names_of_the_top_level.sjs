// A function sees what a loop assigns, and a `break` leaves the value before it as the program's.
let shared = 0;
let own = 0;
const peek = () => shared;
while (true) {
    shared = shared + 1;
    own = own + peek();
    if (own > 5) {
        display(own); // expect: 6
        own * 10;
        {
            break;
            own;
        }
    }
}
// value: 60
