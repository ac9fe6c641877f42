function make_honorific(is_prefix, honorific) {
    return name => is_prefix
                   ? $0honorific + " " + name
                   : name + " " + honorific;
}
const doctor = make_honorific(true, "Dr.");
const junior = make_honorific(false, "Jr.");
doctor("Hopper");
