# Reads llvm-objdump's listing for .ci/aarch64. Only the keys are signed, so a signed condition stands for a comparison
# of two elements. A step is one such comparison.

function is_signed(condition) { return condition ~ /^(lt|le|gt|ge)$/ }

# The same name for x5 and w5.
function register(operand) { return operand ~ /^[wx][0-9]+$/ ? substr(operand, 2) : "none" }

/>:$/ {
    is_wanted = index($0, "::" name "::") || index($0, "::" name ">")
    split("", holds_answer)
    last_loop_end = count
    next
}

!is_wanted || NF < 2 { next }

{
    sub(/ *(<|\/\/).*/, "")
    address = $1
    sub(/:/, "", address)
    index_at["0x" address] = ++count
    sub(/^[^:]*:/, "")
    text[count] = $0
    steps_before[count] = steps
    gsub(/,/, "")
    operation = $1
    reads_answer = holds_answer[register($3)] || holds_answer[register($4)]
}

operation ~ /^(b|b\..*|[ct]bn?z)$/ {
    branches += is_signed(substr(operation, 3)) || (operation ~ /^b\./ && flags_hold_answer) || holds_answer[register($2)]
    sub(/0x[0-9a-f]+$/, "0", text[count])
    # A jump back ends a loop. Only one with steps, and with no other such loop inside it, is modelled.
    first = index_at[$NF]
    loop_steps = steps - steps_before[first]
    if (first > last_loop_end && loop_steps > 0) {
        last_loop_end = count
        if (loop_steps > most_steps) { most_steps = loop_steps; best_first = first; best_last = count }
    }
    next
}

operation ~ /^(cmp|cmn|tst|subs|adds|ands)$/ {
    flags_hold_answer = holds_answer[register($2)] || reads_answer
    are_flags_new = 1
}

operation ~ /^(csel|cset|csetm|csinc|csinv|csneg|cinc|cinv|cneg)$/ && is_signed($NF) {
    selects++
    steps += are_flags_new
    are_flags_new = 0
}

# An answer may wait in a register, or be combined with others there, before a branch tests it.
operation !~ /^(cmp|cmn|tst|st.*)$/ && register($2) != "none" {
    holds_answer[register($2)] = (operation ~ /^csetm?$/ && is_signed($NF)) || (operation ~ /^(mov|and|orr|eor)$/ && reads_answer)
}

END {
    printf "" >loop_file
    for (i = best_first; most_steps && i <= best_last; i++) print text[i] >loop_file
    print selects + 0, branches + 0, most_steps + 0
}
