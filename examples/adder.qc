# A three-bit ripple-carry adder: b becomes a + b, with the top bit of the sum in s3.
# Bit 0 is the lowest. The carries c1 and c2 are ancillas, which start and end in zero.
.v a0 a1 a2 b0 b1 b2 c1 c2 s3
.i a0 a1 a2 b0 b1 b2
.o a0 a1 a2 b0 b1 b2 s3

# Flip out if at least two of a, b and in are set.
BEGIN majority(a b in out)
tof a b out
tof a b
tof in b out
tof a b
END majority

BEGIN
# Work out the carries, from the lowest bit up.
tof a0 b0 c1
majority a1 b1 c1 c2
majority a2 b2 c2 s3

# Add each column, from the highest bit down, and clear the carry into it.
tof a2 b2
tof c2 b2
majority a1 b1 c1 c2
tof a1 b1
tof c1 b1
tof a0 b0 c1
tof a0 b0
END
