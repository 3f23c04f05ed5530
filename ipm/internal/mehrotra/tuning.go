package mehrotra

// These numbers steer the method. None affects what is claimed.

// The step.
const (
	// A step goes this share of the way to the boundary of each summand. The higher
	// the rank, the more a point near the boundary shortens the steps after it. A
	// matrix gets up to matrixShareGain more after a long predictor.
	halfLineShare, rankTwoShare, matrixShare, matrixShareGain = 0.999, 0.99, 0.85, 0.13
	// stepSlack is the accuracy of an estimated step to the boundary. It is within
	// the margin that a matrix keeps, so the estimate seldom needs backing off.
	stepSlack = 0.02
	// A step that is not interior all the same is cut to backOff, at most mostBackOffs
	// times, which leaves a hundredth of it.
	backOff, mostBackOffs = 0.8, 20
	// directionAccuracy is enough for a method that measures where each step lands. Where
	// each digit costs steps of a Krylov method, krylovAccuracy takes the fewest in all.
	directionAccuracy, krylovAccuracy = 1e-3, 0.05
)

// The target.
const (
	// σ is the share of the gap that the predictor leaves, to the power centringPower,
	// as Mehrotra has it. Over matrices a short predictor is a poor guide, and the
	// power falls as far as leastCentringPower.
	centringPower, leastCentringPower = 3, 1.5
	// A predictor shorter than trustedPredictor has a second-order term that is far
	// too large, and it is damped in proportion.
	trustedPredictor = 0.1
	// A program keeps the residual that is within heldResidual of the tolerance, and
	// whose effect on the objective is within heldGap of the gap or within heldFinalGap
	// of the tolerance. Where a side has no interior, removing it would only drive
	// the other side to infinity.
	heldResidual, heldGap, heldFinalGap = 0.1, 0.03, 0.35
	// Matrices are checked once at the errors earlyCheck, if a residual is above leastNoticed times the tolerance.
	earlyCheck, leastNoticed = 1e-4, 1e-2
)

// Gondzio's correctors.
const (
	// They move the eigenvalues of x̂∘ŝ into this band around the target, which is Gondzio's.
	bandLow, bandHigh = 0.1, 10
	// They look at the step α·lookFurther + lookAhead, and stop at a gain below leastGain.
	lookFurther, lookAhead, leastGain = 1.2, 0.2, 0.02
	// A step of longStep needs none, and none may cut the shorter side below that share.
	longStep = 0.9
	// There are evenCorrectors where a factorisation costs one solve, and one more for
	// each doubling, up to mostCorrectors.
	evenCorrectors, mostCorrectors = 2, 6
)

// The start, in working units.
const (
	// A side moves into the cone by depthFactor times its depth outside, as in
	// Mehrotra's start, and by leastMargin more in case that is 0.
	depthFactor, leastMargin = 1.5, 1e-2
	// It is projected on the cone first, if that is cheap, and projectedFactor is then enough.
	projectedFactor = 0.1
	// Then it moves by this many times the gap over the other side's trace. Over
	// matrices a start that is too small costs far more than one too large.
	startReach, matrixStartReach = 0.5, 500
	// After shortSteps in a row below shortStep, an infeasible iterate is centred at liftFactor
	// times its μ. An attempt does so at most mostLifts times.
	shortSteps, shortStep, liftFactor, mostLifts = 3, 0.25, 1e4, 2
	// Projecting and lifting are for a share of matrices below fewMatrices. The others start far out already.
	fewMatrices = 0.5
	// A side is well inside if no eigenvalue is below its mean by more than this share.
	wellInside = 0.9
	// A trace that moves by less than this, for each eigenvalue, is fixed by the constraints.
	fixedTrace = 1e-12
	// A warm start has at least the μ of leastWarmMu, which leaves the KKT system some
	// digits. Matrices take matrixWarmth times as much, or their first steps are short.
	leastWarmMu, matrixWarmth = 1e-12, 100
)

// The finish.
const (
	// On flat faces it is tried at each iteration from the errors flatFinish on, since
	// it costs a solve or two. On curved ones it costs about an iteration, and from
	// curvedFinish on it saves two when it succeeds.
	flatFinish, curvedFinish = 1e-4, 1e-5
	// Above smallRank the eigenvectors of a matrix cost several iterations.
	smallRank = 20
	// A program of small matrices can afford residuals of smallResidual times the tolerance,
	// though none below leastResidual. Relaxations by moments need that: they have points
	// far from the optimum that solve a problem within 1e-10 of them.
	smallResidual, leastResidual = 1e-3, 1e-11
	// An attempt pays for mostFinishes, and one more if it gives up within lastFinish.
	mostFinishes, lastFinish = 3, 1e-4
)

// Giving up.
const (
	// Progress is a fall to this share of the record, in a measure that is within
	// relevantShare of the worst, or in the error of a ray below promisingRay.
	progressShare, relevantShare, promisingRay = 0.8, 0.01, 1e-2
	// An attempt ends after patience iterations without progress. Near a solution it
	// is rounding that stops progress, and more steps rarely undo that: it ends after
	// latePatience, or at once if the errors grow by the factor relapse.
	patience, latePatience, relapse = 8, 3, 1e4
	// leastMu is far below any tolerance, and far above underflow.
	leastMu = 1e-40
)

// The further attempts.
const (
	// Rebasing starts from errors of at most rebaseFrom. An iteration may take
	// rebaseFlops, some tens of milliseconds, to improve an answer that is almost
	// solved, and rescueFactor times as many where there is none.
	rebaseFrom, rebaseFlops, rescueFactor = 1e-2, 2e9, 100
	// An iteration on a whole matrix takes flopsPerCube times the cube of its order.
	flopsPerCube = 25
	// An iterate that is ranOff times as large as the best has run off.
	ranOff = 100
	// inverseIterations suffice, since each gains the digits of the KKT system's shift.
	inverseIterations = 3
)
