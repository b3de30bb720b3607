package copula

import (
	"errors"
	"math"
	"math/rand/v2"

	"gonum.org/v1/gonum/stat/distuv"
)

// LGD is the share of an exposure that is lost in a default: a Beta variable
// with this mean and standard deviation, or the constant Mean if SD is zero.
type LGD struct {
	Mean, SD float64
}

// BetaLGD returns the LGD that is Beta(alpha, beta).
func BetaLGD(alpha, beta float64) LGD {
	mean := alpha / (alpha + beta)
	return LGD{mean, math.Sqrt(mean * (1 - mean) / (alpha + beta + 1))}
}

// Shape returns the parameters of the Beta distribution, by its moments:
//
//	alpha = Mean^2 (1 - Mean) / SD^2 - Mean,  beta = alpha (1 / Mean - 1)
func (l LGD) Shape() (alpha, beta float64) {
	alpha = l.Mean*l.Mean*(1-l.Mean)/(l.SD*l.SD) - l.Mean
	return alpha, alpha * (1/l.Mean - 1)
}

func (l LGD) check() error {
	if alpha, _ := l.Shape(); l.Mean >= 0 && l.Mean <= 1 && (l.SD == 0 || l.SD > 0 && alpha > 0) {
		return nil
	}
	return errors.New("the loss given default needs a mean from 0 to 1, and a variance below mean * (1 - mean)")
}

func (l LGD) draw(source *rand.PCG) float64 {
	if l.SD < 1e-9 {
		return l.Mean
	}
	alpha, beta := l.Shape()
	if share := (distuv.Beta{Alpha: alpha, Beta: beta, Src: source}).Rand(); !math.IsNaN(share) {
		return share
	}
	// With tiny parameters both gamma variables may underflow. The distribution is then all at 0 and 1.
	if rand.New(source).Float64() < l.Mean {
		return 1
	}
	return 0
}
