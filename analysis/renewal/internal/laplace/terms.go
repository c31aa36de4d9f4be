package laplace

import "math"

// term is the kth failure's contribution at one time.
type term struct {
	// mean is P(N ≥ k), discounted, and square is the failure's part of E N².
	mean, square float64
	// slope is the derivative of the mean.
	slope float64
	// err is the error of the mean, of which no finer series would remove the noise.
	err, noise float64
}

// cursor inverts the transforms of successive failure times. It is cheapest
// when k rises by one at a time.
type cursor struct {
	*process
	tolerance float64
	// withSlope asks for the terms' slopes.
	withSlope bool
	// guard is nil for a life whose sums have no fine structure.
	guard *multimodalGuard

	key    seriesKey
	k      int
	last   bool
	filter *filter
	// With f̂ at the discount called a, and at twice the discount b, power is
	// a₁aᵏ⁻¹, alone is b₁bᵏ⁻¹, and pairs is Σ b₁bⁱ⁻¹aᵏ⁻ⁱ over i < k. All three
	// are filtered. Without a discount only power is needed.
	power, alone, pairs []complex128
	a, b                []complex128
	// x is the share of the period for which z and growth were computed.
	x, growth float64
	z         complex128
}

// term returns the contribution of failure k ≥ 2 at t, to the tolerance times
// the magnitude if it can.
func (c *cursor) term(k int, t, magnitude float64) term {
	u := t - c.onset(k)
	if u <= Tiniest {
		return term{}
	}
	key := c.key
	if level := c.level(u); level != key.level || c.k == 0 {
		key = seriesKey{level: level}
		if c.guard != nil {
			key.doublings = c.guard.doublings(level)
		}
	}
	for ; ; key.doublings++ {
		if key != c.key || k < c.k || k > c.k+4 || c.k == 0 {
			c.seek(key, k)
		}
		for c.k < k {
			c.advance()
		}
		result := c.invert(u)
		if refine := result.err > max(c.tolerance*magnitude, 2*result.noise); !refine || c.last {
			return result
		}
	}
}

// seek sets the cursor on failure k of a series.
func (c *cursor) seek(key seriesKey, k int) {
	life, first := c.spectra(c.once, key)
	c.key, c.k, c.a, c.last, c.filter = key, k, life.value, life.last || first.last, c.filterOf(key.doublings)
	c.power = append(c.power[:0], first.value...)
	for j, keep := range c.filter.keep {
		c.power[j] *= keep * raise(c.a[j], k-1)
	}
	if c.discount > 0 {
		life, first = c.spectra(c.twice, key)
		c.b, c.alone, c.pairs = c.b[:0], c.alone[:0], c.pairs[:0]
		// The earlier failure of a pair is discounted over its thresholds once more.
		again, firstAgain := math.Exp(-c.discount*c.threshold), math.Exp(-c.discount*c.wait)
		for j, keep := range c.filter.keep {
			value, start := scale(life.value[j], again), scale(keep*first.value[j], firstAgain)
			alone, pairs := raisePair(c.a[j], value, k-1)
			c.b, c.alone, c.pairs = append(c.b, value), append(c.alone, start*alone), append(c.pairs, start*pairs)
		}
	}
	c.trim()
}

func (c *cursor) advance() {
	c.k++
	a := c.a[:len(c.power)]
	for j := range c.power {
		c.power[j] *= a[j]
	}
	for j := range c.alone {
		c.pairs[j] = (c.pairs[j] + c.alone[j]) * c.a[j]
		c.alone[j] *= c.b[j]
	}
	c.trim()
}

// trim drops the high frequencies that repeated convolution has removed.
func (c *cursor) trim() {
	floor := 1e-5 * c.negligible * real(c.power[0])
	n := len(c.power)
	for n > 1 && size(c.power[n-1]) <= floor {
		n--
	}
	c.power = c.power[:n]
}

// raise returns aⁿ.
func raise(a complex128, n int) complex128 {
	result := complex(1, 0)
	for ; n > 1; n >>= 1 {
		if n&1 == 1 {
			result *= a
		}
		a *= a
		if size(a) < 1e-100 {
			return 0
		}
	}
	return result * a
}

// raisePair returns bⁿ and Σ bⁱaⁿ⁻ⁱ over 0 ≤ i < n, by repeated squaring.
func raisePair(a, b complex128, n int) (alone, pairs complex128) {
	alone = 1
	for cross := a; n > 0; n >>= 1 {
		if n&1 == 1 {
			alone, pairs = alone*b, pairs*a+alone*cross
		}
		a, b, cross = a*a, b*b, cross*(a+b)
	}
	return alone, pairs
}

// invert sums the series at u, the time since the onset of the failure.
func (c *cursor) invert(u float64) term {
	span := c.span(c.key.level)
	if x := u / span; x != c.x {
		c.x = x
		c.z, c.growth = c.phasor(x)
	}
	z, check := c.z, c.filter.check
	value, doubt := sum(c.power, check, z)
	growth := c.growth
	if c.discount > 0 {
		growth *= math.Exp(-c.discount * c.onset(c.k))
	}
	result := term{mean: growth * value, noise: growth * real(c.power[0]) * epsilon * float64(40+8*c.k)}
	result.noise += 8 * epsilon * float64(c.k) * math.Abs(result.mean)
	result.err = growth*size(doubt) + result.noise
	result.square = float64(2*c.k-1) * result.mean
	if c.discount > 0 {
		alone, _ := sum(c.alone, check, z)
		pairs, _ := sum(c.pairs, check, z)
		result.square = growth * (alone + 2*pairs)
	}
	if c.withSlope {
		result.slope = growth * c.derivative(c.power, z) / span
	}
	return result
}

// derivative returns Re Σ cⱼ·abscissa(j)·zʲ.
func (p *precision) derivative(coefficients []complex128, z complex128) float64 {
	var total complex128
	for j := len(coefficients) - 1; j >= 0; j-- {
		total = total*z + coefficients[j]*p.abscissa(j)
	}
	return real(total)
}

// certain returns a number of failures, at least 1, that has all but surely
// been reached by t, and the chance that it has not. It needs a process without a discount.
func (c *cursor) certain(t float64) (k int, doubt float64) {
	if t < c.onset(8) || c.threshold < t/64 && c.once.life.life.CumulativeHazard(t/16) < 1 {
		return 1, 0
	}
	// Many terms lie far from the mean, where an error weighs heavily in V.
	c.tolerance /= 50
	reached := func(k int) bool {
		next := c.term(k, t, 1)
		if 1-next.mean > max(c.negligible, 1e-12)+2*next.err {
			return false
		}
		doubt = math.Abs(1-next.mean) + next.err
		return true
	}
	low, high := 1, 8
	for high < MostFailures && reached(high) {
		low, high = high, 2*high
	}
	for high-low > 2 {
		if middle := (low + high) / 2; reached(middle) {
			low = middle
		} else {
			high = middle
		}
	}
	return low, doubt
}

// each visits the failures from k on, until they are negligible beside the magnitude.
func (c *cursor) each(k int, t, magnitude float64, visit func(term)) {
	for end := k + MostFailures; k < end; k++ {
		next := c.term(k, t, magnitude)
		visit(next)
		if more := next.mean > max(c.negligible*magnitude, next.noise); !more {
			return
		}
	}
}
