//! Scripted conversations with `sourcescope dap`.

mod adapter;
mod breakpoints;
mod clients;
mod course;
mod diagram;
mod edits;
mod endless;
mod inspection;
mod launch;
mod media;
mod moving;
mod one_test;
mod origins;
mod properties;
mod stepping;
mod time_travel;
mod video;

const BANK: &str = "\
function make_withdraw(balance) {
    const fee = 1;
    return amount => {
        const total = amount + fee;
        balance = balance - total;
        return balance;
    };
}
const w = make_withdraw(100);
const later = w(10);
";

const SUM: &str = "\
let sum = 0;
for (let i = 1; i <= 6; i = i + 1) {
    sum = sum + i;
}
sum;
";

const SPIN: &str = "\
let n = 0;
while (true) {
    n = n + 1;
}
";
