# Runs a script's steps and times them. The step `lint-rust` is the script's function `step_lint_rust`.
# shellcheck shell=bash

# usage: run_steps "STEP STEP..." [CHOSEN-STEP...]
# Without any chosen, it runs them all. It stops at the first that fails.
run_steps() {
    local known=$1 chosen=("${@:2}") step
    [ ${#chosen[@]} -gt 0 ] || read -ra chosen <<<"$known"
    for step in "${chosen[@]}"; do
        if [[ " $known " != *" $step "* ]]; then
            echo "There is no step \`$step\`. The steps are: $known" >&2
            exit 2
        fi
    done

    local table="" status=0 began row
    for step in "${chosen[@]}"; do
        echo "== $step"
        began=$SECONDS
        # Inside `if` or `||`, Bash would let a step go on after one of its commands has failed.
        set +e
        (set -e && "step_${step//-/_}")
        status=$?
        set -e
        row=$(row_of_table "$step" $((SECONDS - began)))
        [ $status = 0 ] || row+="  FAILED"
        echo "== $row"
        table+=$row$'\n'
        [ $status = 0 ] || break
    done
    printf '\n%s%s\n' "$table" "$(row_of_table "in all" $SECONDS)"
    return $status
}

# usage: row_of_table NAME SECONDS
row_of_table() {
    printf '%-16s %3d min %02d s' "$1" $(($2 / 60)) $(($2 % 60))
}
