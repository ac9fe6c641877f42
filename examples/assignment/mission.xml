<?xml version="1.0" encoding="UTF-8"?>
<CONTENT>
  <TASK number="M1" title="Lists">
    <TEXT>Two functions on lists.</TEXT>
    <PROBLEMS>
      <PROBLEM type="programming" maxxp="100">
        <TEXT>Write `sum(xs)` and `backwards(xs)`.</TEXT>
        <SNIPPET>
          <TEMPLATE>// Your answer</TEMPLATE>
          <SOLUTION><![CDATA[
const sum = xs => is_null(xs) ? 0 : head(xs) + sum(tail(xs));
const onto = (xs, ys) => is_null(xs) ? ys : onto(tail(xs), pair(head(xs), ys));
const backwards = xs => onto(xs, null);
          ]]></SOLUTION>
          <TESTCASES>
            <PUBLIC score="1" answer="6">sum(list(1, 2, 3));</PUBLIC>
            <OPAQUE score="2" answer="[2, [1, null]]">backwards(list(1, 2));</OPAQUE>
          </TESTCASES>
        </SNIPPET>
      </PROBLEM>
    </PROBLEMS>
    <PROGRAMMINGLANGUAGE interpreter="2"/>
  </TASK>
</CONTENT>
