package demo

func marketInputs(e *economy, in *inputs) {
	m := newMarket()
	m.listBanks(e)
	m.placeReserves(in)
	m.publish(in)
}
