package web

import "net/http"

const get, post = http.MethodGet, http.MethodPost

func (s *Server) addRoutes(r routes) {
	s.readingRoomRoutes(r)
	s.deskRoutes(r)
	s.publicAPIRoutes(r)
	s.staffAPIRoutes(r)
	s.cardRoutes(r)
	r.plain(get, "/static/:name", anyone, s.serveAsset)
	r.probe("/healthz", s.serveHealth)
	r.probe("/readyz", s.serveReadiness)
	r.probe("/metrics", s.serveMetrics)
}

func (s *Server) readingRoomRoutes(r routes) {
	r.page(get, "/", anyone, s.homePage)
	r.page(get, "/search", anyone, s.resultsPage)
	r.page(get, "/documents/:id", anyone, s.documentPage)
	r.page(get, "/documents/:id/proposal", anyone, s.proposalPage)
	r.page(post, "/documents/:id/proposal", anyone, s.proposalPage).accepting(maxProposalBytes)
	r.page(get, "/login", anyone, s.loginPage)
	r.page(post, "/login", anyone, s.logIn).accepting(maxHeaderBytes)
}

func (s *Server) deskRoutes(r routes) {
	r.page(post, "/logout", staffOnly, s.logOut)
	r.page(get, "/staff", staffOnly, s.dashboardPage)
	r.page(get, "/staff/confusions", staffOnly, s.confusionsPage)
	r.page(get, "/staff/confusions/places", staffOnly, s.placesPage).long()
	r.page(post, "/staff/confusions/places", staffOnly, s.correctPlaces)
	r.page(get, "/staff/editor", staffOnly, s.pastePage)
	r.page(post, "/staff/editor", staffOnly, s.pastePage).accepting(maxCorrectionBytes).long()
	r.page(post, "/staff/editor/:id/stale", staffOnly, s.dismissStale)
	r.page(get, "/staff/variants", staffOnly, s.variantsPage)
	r.page(post, "/staff/variants", staffOnly, s.decideForm)
	r.page(post, "/staff/decisions", staffOnly, s.importDecisionsForm).accepting(maxFormFileBytes)
	r.page(get, "/staff/editor/:id", staffOnly, s.editorPage)
	r.page(post, "/staff/editor/:id", staffOnly, s.saveLines).accepting(maxCorrectionBytes)
	r.page(get, "/staff/proposals", staffOnly, s.proposalsPage)
	r.page(post, "/staff/proposals", staffOnly, s.settleProposals)
	r.page(get, "/staff/log", staffOnly, s.logPage)
	r.page(post, "/staff/log/:id/undo", staffOnly, s.undoForm).long()
	r.page(get, "/staff/upload", staffOnly, s.uploadPage)
	r.page(post, "/staff/upload", staffOnly, s.uploadForm).accepting(s.options.MaxUpload).streamed().long()
	r.page(post, "/staff/mine", staffOnly, s.mineForm)
	r.page(get, "/staff/evaluation", staffOnly, s.evaluationPage)
	r.page(post, "/staff/evaluation", staffOnly, s.evaluationPage).accepting(maxFormFileBytes).long()
}

func (s *Server) publicAPIRoutes(r routes) {
	r.api(get, "/openapi.json", anyone, s.serveOpenAPI)
	r.api(get, "/search", anyone, s.searchAPI)
	r.api(get, "/search.csv", anyone, s.searchCSV).lasting(exportTimeout)
	r.api(get, "/complete", anyone, s.completeAPI)
	r.api(get, "/documents/:id", anyone, s.documentAPI)
	r.api(get, "/documents/:id/text", anyone, s.documentText)
	r.api(get, "/documents/:id/matches", anyone, s.matchesAPI)
	r.api(get, "/documents/:id/strip", anyone, s.serveStrip)
	r.api(get, "/documents/:id/pages/:page/image", anyone, s.serveImage)
	r.api(get, "/documents/:id/iiif/manifest", anyone, s.iiifManifest)
	r.api(get, "/documents/:id/iiif/search", anyone, s.iiifSearch)
	r.api(get, "/documents/:id/iiif/autocomplete", anyone, s.iiifAutocomplete)
	r.api(post, "/proposals", anyone, s.proposeAPI).accepting(maxProposalBytes)
}

func (s *Server) staffAPIRoutes(r routes) {
	r.api(get, "/stats", staffOnly, s.statsAPI)
	r.api(get, "/confusions", staffOnly, s.confusionsAPI)
	r.api(get, "/places", staffOnly, s.placesAPI).long()
	r.api(post, "/correct", staffOnly, s.correctTextAPI).accepting(maxCorrectionBytes).long()
	r.api(get, "/documents/:id/suggestions", staffOnly, s.suggestionsAPI).long()
	r.api(post, "/documents/:id/stale/dismiss", staffOnly, s.dismissStaleAPI)
	r.api(get, "/variants", staffOnly, s.variantsAPI)
	r.api(get, "/decisions", staffOnly, s.decisionsAPI)
	r.api(post, "/decisions", staffOnly, s.decideAPI)
	r.api(post, "/decisions/swap", staffOnly, s.swapAPI)
	r.api(get, "/decisions.csv", staffOnly, s.exportDecisions)
	r.api(post, "/decisions.csv", staffOnly, s.importDecisionsAPI).accepting(maxFormFileBytes)
	r.api(post, "/corrections", staffOnly, s.correctionsAPI).accepting(maxCorrectionBytes).long()
	r.api(http.MethodDelete, "/documents/:id", staffOnly, s.deleteAPI)
	r.api(get, "/proposals", staffOnly, s.proposalsAPI)
	r.api(post, "/proposals/:id/accept", staffOnly, s.acceptProposalAPI)
	r.api(post, "/proposals/:id/dismiss", staffOnly, s.dismissProposalAPI)
	r.api(get, "/log", staffOnly, s.logAPI)
	r.api(post, "/log/:id/undo", staffOnly, s.undoAPI).long()
	r.api(post, "/imports", staffOnly, s.uploadAPI).accepting(s.options.MaxUpload).streamed().long()
	r.api(post, "/mine", staffOnly, s.mineAPI)
	r.api(get, "/jobs/:id", staffOnly, s.jobAPI)
	r.api(post, "/evaluations", staffOnly, s.evaluationAPI).accepting(maxFormFileBytes).long()
}
