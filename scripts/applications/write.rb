port, framework, engine, namespace = ARGV
url = "redis://127.0.0.1:#{port}/0"

if framework == 'rails'
  require 'active_support'
  require 'active_support/cache'
  store = engine == 'redis' ? [:redis_cache_store, { url: url, namespace: namespace }] : [:mem_cache_store, "127.0.0.1:#{port}", { namespace: namespace }]
  cache = ActiveSupport::Cache.lookup_store(*store)
  cache.write(['views', 'products/_product:e358efa489f58062f10dd7316b65649e', 'products/7'], '<li>Tea</li>', version: '20240101', expires_in: 3600)
  cache.write("search/caf\u00e9 au lait", [7, 8], expires_in: 3600)
  cache.write(['users', 1], { name: "Zo\u00eb" })
else
  require 'sidekiq'
  Sidekiq.redis = { url: url }
  3.times { |order| Sidekiq::Client.push('class' => 'ReceiptJob', 'args' => [order]) }
  Sidekiq::Client.push('class' => 'WelcomeJob', 'args' => [7], 'queue' => 'mailers')
  Sidekiq::Client.push('class' => 'RemindJob', 'args' => [7], 'at' => Time.now.to_f + 3600)
end
