//go:build !purego

#include "go_asm.h"
#include "textflag.h"

// R0 strip      R1 to R3 groups of b   R4 to R7 rows of a   R8 offset into them
// R9 step of a  R10 step of b          R11 depth left       R12 sums
// V0 to V23 sums, V24 to V29 a row of b, V30 and V31 entries of a

// FMLA Vsum.2D, Vb.2D, Va.D[0]: the assembler has no multiplication by a lane.
#define FMLA(a, b, sum) WORD $(0x4fc01000 | (a)<<16 | (b)<<5 | (sum))

#define GROUP(a, b, sum) \
	FMLA(a, b, sum); \
	FMLA(a, b+1, sum+1)

#define ROW(a, sum) \
	GROUP(a, 24, sum); \
	GROUP(a, 26, sum+2); \
	GROUP(a, 28, sum+4)

#define CLEAR(w, x, y, z) \
	VMOVI $0, w.B16; \
	VMOVI $0, x.B16; \
	VMOVI $0, y.B16; \
	VMOVI $0, z.B16

// A row that the strip lacks repeats the one above.
#define NEXT_ROW(above, row, number) \
	CMP  $number, R11; \
	CSEL GT, R9, ZR, R10; \
	ADD  R10<<3, above, row

#define BEGIN \
	MOVD strip_a(R0), R4; \
	MOVD strip_aRow(R0), R9; \
	MOVD strip_rows(R0), R11; \
	NEXT_ROW(R4, R5, 1); \
	NEXT_ROW(R5, R6, 2); \
	NEXT_ROW(R6, R7, 3); \
	MOVD ZR, R8; \
	MOVD strip_aStep(R0), R9; \
	MOVD strip_bStep(R0), R10; \
	MOVD strip_depth(R0), R11; \
	LSL  $3, R9; \
	LSL  $3, R10; \
	CLEAR(V0, V1, V2, V3); \
	CLEAR(V4, V5, V6, V7)

// func tileNEON(s *strip, b, sums *float64)
TEXT ·tileNEON(SB), NOSPLIT, $0-24
	MOVD s+0(FP), R0
	MOVD b+8(FP), R1
	MOVD sums+16(FP), R12
	MOVD strip_bGroup(R0), R3
	ADD  R3<<3, R1, R2
	ADD  R3<<3, R2, R3
	BEGIN
	CLEAR(V8, V9, V10, V11)
	CLEAR(V12, V13, V14, V15)
	CLEAR(V16, V17, V18, V19)
	CLEAR(V20, V21, V22, V23)

step:
	VLD1.P (R1)(R10), [V24.D2, V25.D2]
	VLD1.P (R2)(R10), [V26.D2, V27.D2]
	VLD1.P (R3)(R10), [V28.D2, V29.D2]
	FMOVD  (R4)(R8), F30
	FMOVD  (R5)(R8), F31
	ROW(30, 0)
	FMOVD  (R6)(R8), F30
	ROW(31, 6)
	FMOVD  (R7)(R8), F31
	ROW(30, 12)
	ADD    R9, R8
	SUBS   $1, R11
	ROW(31, 18)
	BNE    step

	VST1.P [V0.D2, V1.D2, V2.D2, V3.D2], 64(R12)
	VST1.P [V4.D2, V5.D2, V6.D2, V7.D2], 64(R12)
	VST1.P [V8.D2, V9.D2, V10.D2, V11.D2], 64(R12)
	VST1.P [V12.D2, V13.D2, V14.D2, V15.D2], 64(R12)
	VST1.P [V16.D2, V17.D2, V18.D2, V19.D2], 64(R12)
	VST1   [V20.D2, V21.D2, V22.D2, V23.D2], (R12)
	RET

// func groupNEON(s *strip, b, sums *float64)
TEXT ·groupNEON(SB), NOSPLIT, $0-24
	MOVD s+0(FP), R0
	MOVD b+8(FP), R1
	MOVD sums+16(FP), R12
	BEGIN

step:
	VLD1.P (R1)(R10), [V24.D2, V25.D2]
	FMOVD  (R4)(R8), F28
	FMOVD  (R5)(R8), F29
	FMOVD  (R6)(R8), F30
	FMOVD  (R7)(R8), F31
	GROUP(28, 24, 0)
	GROUP(29, 24, 2)
	GROUP(30, 24, 4)
	GROUP(31, 24, 6)
	ADD    R9, R8
	SUBS   $1, R11
	BNE    step

	MOVD   $(8*const_tileCols), R10
	VST1.P [V0.D2, V1.D2], (R12)(R10)
	VST1.P [V2.D2, V3.D2], (R12)(R10)
	VST1.P [V4.D2, V5.D2], (R12)(R10)
	VST1   [V6.D2, V7.D2], (R12)
	RET
