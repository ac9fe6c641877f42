const x = 1;
let y = 2;
{
    const x = 10;
    {
        let y = x + 10;
        $0const x_plus_y = x + y;
    }
}
