// Flip "greater" if a > b, for two-bit numbers whose bit 0 is the lowest.
OPENQASM 2.0;
include "qelib1.inc";
qreg a[2];
qreg b[2];
qreg low[1];  // an ancilla, which starts and ends in zero
qreg greater[1];

x b;
ccx a[0], b[0], low[0];
ccx a[1], b[1], greater[0];
cx a[1], b[1];
ccx low[0], b[1], greater[0];
cx a[1], b[1];
ccx a[0], b[0], low[0];
x b;
