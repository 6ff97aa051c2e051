package opensearch_test

import (
	"fmt"
	"net/http"
	"testing"
	"time"

	"github.com/ocrsearch/ocrsearch/indexer"
	"github.com/ocrsearch/ocrsearch/indexer/internal/enginetest"
	"github.com/ocrsearch/ocrsearch/indexer/opensearch"
	"github.com/ocrsearch/ocrsearch/indexer/opensearch/internal/testserver"
)

// twoNodes starts a cluster. Only the first node can manage it, since two have no majority once one is lost.
func twoNodes(t *testing.T) (manager, other *testserver.Node) {
	needJava(t)
	start := func(settings ...string) *testserver.Node {
		node, err := testserver.Start(t.Context(), testHeap, append(settings, "discovery.type=zen", "indices.query.bool.max_clause_count=100")...)
		must(t, err)
		t.Cleanup(node.Kill)
		return node
	}
	// With no list of hosts, a node would look for others on the usual ports.
	manager = start("node.name=first", "cluster.initial_cluster_manager_nodes=first", "discovery.seed_providers=file")
	return manager, start("node.name=second", "node.roles=data", "discovery.seed_hosts="+manager.Transport)
}

func TestTwoNodes(t *testing.T) {
	manager, other := twoNodes(t)
	both := other.URL + "," + manager.URL
	replicated := open(t, opensearch.Options{URL: both, Index: "replicated", Shards: 4})
	unreplicated := open(t, opensearch.Options{URL: both, Index: "unreplicated", Shards: 4, Replicas: -1, Patience: 2 * time.Second})
	var model enginetest.Model
	model.Apply(t, replicated, enginetest.Numbered(1, 500, "page"))
	must(t, unreplicated.Apply(t.Context(), enginetest.Numbered(1, 500, "page")))
	call(t, http.MethodGet, manager.URL+"/_cluster/health/replicated?wait_for_active_shards=8&timeout=2m", "")
	call(t, http.MethodGet, manager.URL+"/_cluster/health?wait_for_status=green&wait_for_no_relocating_shards=true&timeout=2m", "")

	t.Run("a lowered clause limit is learnt", func(t *testing.T) {
		var pairs []indexer.Probe
		batch := enginetest.Numbered(501, 300, "wide")
		for i := range batch.Put {
			batch.Put[i].Tokens = []string{fmt.Sprint("a", i), fmt.Sprint("b", i/2*2)}
			pairs = append(pairs, indexer.All(indexer.Token(fmt.Sprint("a", i)), indexer.Token(fmt.Sprint("b", i))))
		}
		model.Apply(t, replicated, batch)
		model.Check(t, replicated, indexer.Any(pairs...))
	})

	t.Run("an import outlives a node", func(t *testing.T) {
		for i := range int64(12) {
			if i == 3 {
				time.AfterFunc(20*time.Millisecond, other.Kill)
			}
			model.Apply(t, replicated, enginetest.Numbered(1000+500*i, 500, "page"))
		}
		other.Kill()
		model.Check(t, replicated, indexer.All(), indexer.Token("page"))
	})

	t.Run("lost shards give an error, not fewer hits", func(t *testing.T) {
		_, err := enginetest.Collect(t.Context(), unreplicated, indexer.All())
		wantError(t, err, indexer.ErrUnavailable, "shard")
		wantError(t, unreplicated.Verify(t.Context()), indexer.ErrUnavailable, "shard")
		wantError(t, unreplicated.Apply(t.Context(), enginetest.Numbered(1, 500, "page")), indexer.ErrUnavailable, "shard")
	})
}
