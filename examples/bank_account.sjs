// chapter=3
// Two accounts from one maker. Each call of open_account makes a frame of
// its own, and that frame is where the account's balance lives.

function open_account(balance) {
    const fee = 1;
    function pay(amount) {
        const total = amount + fee;
        if (total > balance) {
            return "not enough money";
        } else {
            balance = balance - total;
            return balance;
        }
    }
    return pay;
}

const ada = open_account(100);
const bob = open_account(20);
display(ada(30), "Ada has");
display(bob(30), "Bob has");
ada(8);
