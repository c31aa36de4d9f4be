package laplace

import (
	"math"

	"relkit/analysis/dist"
)

// atom is a probability placed at one age.
type atom struct{ age, mass float64 }

// edge is an age with its F and S, each accurate when it is small.
type edge struct{ age, failed, alive float64 }

func origin() edge { return edge{alive: 1} }

func edgeAt(life dist.Life, age float64) edge {
	h := life.CumulativeHazard(age)
	if h < 0.1 {
		failed := -math.Expm1(-h)
		return edge{age, failed, 1 - failed}
	}
	alive := math.Exp(-h)
	return edge{age, 1 - alive, alive}
}

// massTo returns the probability of failing between two edges.
func (a edge) massTo(b edge) float64 {
	if b.failed < 0.5 {
		return b.failed - a.failed
	}
	return a.alive - b.alive
}

// quadrature replaces a life by Gauss atoms. A cell is divided until its rule
// reproduces the exact mass from F, so no peak of the density can be missed.
type quadrature struct {
	life      dist.Continuous
	precision *precision
	// widest is the widest cell that the integrand allows.
	widest float64
	// allowed is the product of mass and distance that a cell may misplace.
	allowed float64
	// retries is the number of divisions left, which a noisy life could exhaust.
	retries int
	atoms   []atom
}

// discretise returns atoms that integrate exp(−s·age) against the life between
// two edges, for |s| up to the frequency. Distances matter in proportion to the length.
func discretise(life dist.Continuous, p *precision, from, to edge, frequency, length, discount float64) []atom {
	// A heavy discount leaves only the early failures, so errors must be small beside them.
	weight := to.failed * math.Exp(-discount*to.age)
	for age := to.age / 2; discount*age > 0.5; age /= 2 {
		weight = max(weight, dist.CDF(life, age)*math.Exp(-discount*age))
	}
	q := quadrature{
		life: life, precision: p, widest: p.phase / frequency, allowed: p.cellError * min(length, 1/discount) * weight,
		retries: 600, atoms: make([]atom, 0, len(p.rule.Nodes)*int(2+min(1.5*frequency*to.age/p.phase, 30))),
	}
	q.cover(from, to, 0)
	return q.atoms
}

// typicalAge returns an age, at most the limit, that many items outlive.
func typicalAge(life dist.Life, limit float64) float64 {
	for life.CumulativeHazard(limit) > 1 && limit > Tiniest {
		limit /= 8
	}
	return limit
}

// cover adds the atoms between two edges. doubt is the share of the mass that
// the rule is expected to miss, which repeats at each step towards a singular origin.
func (q *quadrature) cover(a, b edge, doubt float64) {
	mass, width := a.massTo(b), b.age-a.age
	if hasMass := mass > 0; !hasMass {
		return
	}
	if mass*width <= q.allowed || width <= max(Tiniest, 1e-14*b.age) {
		q.atoms = append(q.atoms, atom{a.age + width/2, mass})
		return
	}
	if cells := math.Ceil(width/q.widest - 1e-6); cells > 1 {
		middle := edgeAt(q.life, a.age+width*math.Floor(cells/2)/cells)
		q.cover(a, middle, 0)
		q.cover(middle, b, 0)
		return
	}
	if doubt*mass*width <= q.allowed {
		var accepted bool
		doubt, accepted = q.try(a, b)
		if accepted {
			return
		}
	}
	if a.age == 0 {
		middle := edgeAt(q.life, b.age/q.precision.grading)
		q.cover(a, middle, doubt)
		q.cover(middle, b, 0)
		return
	}
	middle := edgeAt(q.life, math.Sqrt(a.age)*math.Sqrt(b.age))
	q.cover(a, middle, 0)
	q.cover(middle, b, 0)
}

// try adds one Gauss cell if it is good enough, and returns the share of the
// mass that it missed.
func (q *quadrature) try(a, b edge) (missed float64, accepted bool) {
	mass, width := a.massTo(b), b.age-a.age
	start, sum, largest := len(q.atoms), 0.0, 0.0
	for i, node := range q.precision.rule.Nodes {
		age := a.age + width*node
		weight := q.precision.rule.Weights[i] * width * dist.Density(q.life, age)
		q.atoms = append(q.atoms, atom{age, weight})
		sum, largest = sum+weight, max(largest, weight)
	}
	defect := math.Abs(sum - mass)
	if largest > sum/2 {
		// One node sees nearly all, so the masses could agree by chance.
		defect = max(defect, mass/1000)
	}
	noise := 2e-13*mass + 8*epsilon*min(a.alive, b.failed)
	switch usable := sum > Tiniest && !math.IsInf(sum, 1); {
	case usable && (defect*width <= q.allowed || defect <= noise || q.retries <= 0):
		for i := start; i < len(q.atoms); i++ {
			q.atoms[i].mass *= mass / sum
		}
		return defect / mass, true
	case q.retries <= 0:
		q.atoms = append(q.atoms[:start], atom{a.age + width/2, mass})
		return 1, true
	case !usable:
		defect = mass
	}
	q.atoms = q.atoms[:start]
	q.retries--
	return defect / mass, false
}

// discounted returns the sums over the atoms of exp(−discount·age) and of its square.
func discounted(atoms []atom, discount float64) (mean, square float64) {
	for _, a := range atoms {
		weight := math.Exp(-discount * a.age)
		mean += a.mass * weight
		square += a.mass * weight * weight
	}
	return mean, square
}
