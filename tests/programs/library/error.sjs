// chapter=1
function withdraw(amount) {
    return amount > 50
           ? error(amount, "too much:") // error: user-error
           : 50 - amount;
}
display(withdraw(5)); // expect: 45
withdraw(80);
