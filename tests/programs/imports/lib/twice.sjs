// used by: ../each_file_once.sjs
import { next } from "./counter";
display("twice");
function both() {
    next();
    return next();
}
export { both as twice };
