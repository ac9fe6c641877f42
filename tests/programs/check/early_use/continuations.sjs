// chapter=4 variant=explicit-control
// A continuation leaves nothing sure.
call_cc(k => {
            const f = () => k(1) + x;
            f(); // check: possible-use-before-declaration
            // underlined: f()
            const x = 1;
        });
let late = 1;
