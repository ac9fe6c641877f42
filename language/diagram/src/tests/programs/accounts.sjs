function open_account(balance) {
    return amount => {
        balance = balance - amount;
        $0return balance;
    };
}
const ada = open_account(100);
const bob = open_account(20);
ada(30);
