package empirical

import "gonum.org/v1/gonum/floats"

// laplacian is the matrix of the quadratic form Σ weight·(x[to] − x[from])²,
// with x[0] held at 0.
type laplacian struct {
	diagonal []float64
	// near[i] links i − 1 to i, and distant holds the other links.
	near    []float64
	distant []span
	// pivots factorise the tridiagonal part.
	pivots []float64
}

func newLaplacian(links []span, nodes int) *laplacian {
	l := &laplacian{diagonal: make([]float64, nodes), near: make([]float64, nodes+1), pivots: make([]float64, nodes), distant: links[:0]}
	for _, link := range links {
		l.diagonal[link.from] += link.weight
		l.diagonal[link.to] += link.weight
		switch last := len(l.distant) - 1; {
		case link.from == 0:
		case link.to == link.from+1:
			l.near[link.to] += link.weight
		case last >= 0 && l.distant[last].from == link.from && l.distant[last].to == link.to:
			l.distant[last].weight += link.weight
		default:
			l.distant = append(l.distant, link)
		}
	}
	for i := 1; i < nodes; i++ {
		l.diagonal[i] += leastCurvature
		l.pivots[i] = l.diagonal[i]
		if i > 1 {
			l.pivots[i] = max(l.pivots[i]-l.near[i]*l.near[i]/l.pivots[i-1], 1e-14*l.diagonal[i])
		}
	}
	return l
}

func (l *laplacian) multiply(product, x []float64) {
	floats.MulTo(product, l.diagonal, x)
	for i := 2; i < len(x); i++ {
		product[i] -= l.near[i] * x[i-1]
		product[i-1] -= l.near[i] * x[i]
	}
	for _, link := range l.distant {
		product[link.from] -= link.weight * x[link.to]
		product[link.to] -= link.weight * x[link.from]
	}
}

// precondition solves the tridiagonal part alone.
func (l *laplacian) precondition(x, b []float64) {
	for i := 1; i < len(x); i++ {
		x[i] = (b[i] + l.near[i]*x[i-1]) / l.pivots[i]
	}
	for i := len(x) - 2; i > 0; i-- {
		x[i] += l.near[i+1] * x[i+1] / l.pivots[i]
	}
}

// solve runs conjugate gradients until the residual has fallen by the tolerance.
func (l *laplacian) solve(b []float64, tolerance float64) []float64 {
	vector := func() []float64 { return make([]float64, len(b)) }
	x, residual, smoothed, direction, product := vector(), vector(), vector(), vector(), vector()
	copy(residual[1:], b[1:])
	l.precondition(direction, residual)
	size := floats.Dot(residual, direction)
	goal := size * tolerance * tolerance
	for round := 0; round < 2000 && size > goal; round++ {
		l.multiply(product, direction)
		length := size / floats.Dot(direction, product)
		floats.AddScaled(x, length, direction)
		floats.AddScaled(residual, -length, product)
		l.precondition(smoothed, residual)
		next := floats.Dot(residual, smoothed)
		floats.AddScaledTo(direction, smoothed, next/size, direction)
		size = next
	}
	return x
}
