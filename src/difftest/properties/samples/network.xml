<?xml version="1.0" encoding="utf-8"?>
<nta><declaration>// Uses most of Uppaal's language, for the fuzzer to damage.
const int N = 2; typedef int[0, N - 1] id; typedef scalar[2] key;
typedef struct { int[0, 3] count; bool seen[N]; } entry;
entry log = { 0, { false, true } }; int[0, 9] total = 1; clock y;
chan go[N]; broadcast chan all; urgent chan now;
int next(int from) { int i; for (i = 0; i &lt; 3; i++) { if (i &gt; from) return i; } return 0; }
void note(entry &amp;e, id i) { e.seen[i] = !e.seen[i]; e.count = next(e.count);
  for (j : id) total = (total + j * 2) % 9; while (total &gt; 5) total -= 1 &lt;&lt; 1; }
</declaration>
<template><name>P</name><parameter>const id me</parameter><declaration>clock x;</declaration>
<location id="a"><name>idle</name><label kind="invariant">x &lt;= 3 + me</label></location>
<location id="b"><committed/></location><init ref="a"/>
<transition><source ref="a"/><target ref="b"/><label kind="guard">x &gt; 1 and exists (i : id) log.seen[i]</label>
<label kind="synchronisation">go[me]!</label><label kind="assignment">x := 0, note(log, me)</label></transition>
<transition><source ref="b"/><target ref="a"/><label kind="synchronisation">all!</label></transition></template>
<template><name>Q</name><parameter>int[0, 9] &amp;n</parameter>
<location id="c"><name>wait</name></location><location id="d"><urgent/></location><init ref="c"/>
<transition><source ref="c"/><target ref="d"/><label kind="select">i : id</label>
<label kind="synchronisation">go[i]?</label><label kind="assignment">n = i == 0 ? n / 2 : 3, y = 0</label></transition>
<transition><source ref="d"/><target ref="c"/><label kind="synchronisation">all?</label></transition></template>
<system>R = Q(total); system P, R;</system></nta>
