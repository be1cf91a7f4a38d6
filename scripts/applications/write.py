import sys

port, framework, engine, *options = sys.argv[1:]
url = f'redis://127.0.0.1:{port}/0'


def write_django(prefix):
    import django
    from django.conf import settings

    backend, location = {
        'redis': ('django_redis.cache.RedisCache', url),
        'memcached': ('django.core.cache.backends.memcached.PyMemcacheCache', f'127.0.0.1:{port}'),
    }[engine]
    settings.configure(
        SECRET_KEY='fixtures',
        ALLOWED_HOSTS=['*'],
        CACHES={'default': {'BACKEND': backend, 'LOCATION': location, 'KEY_PREFIX': prefix, 'TIMEOUT': 3600}},
        TEMPLATES=[{'BACKEND': 'django.template.backends.django.DjangoTemplates'}],
    )
    django.setup()
    from django.contrib.sessions.backends.cache import SessionStore
    from django.core.cache import cache
    from django.http import HttpResponse
    from django.template import Context, Template
    from django.test import RequestFactory
    from django.views.decorators.cache import cache_page
    from django.views.decorators.gzip import gzip_page

    cache.set('user:1', {'name': 'Zoë'})
    cache.set('greeting', 'héllo wörld')
    cache.set('visits', 7, None)
    Template('{% load cache %}{% cache 3600 sidebar 7 %}<nav>Menu</nav>{% endcache %}').render(Context())
    cache_page(3600)(gzip_page(lambda request: HttpResponse('<p>Welcome</p>' * 40)))(
        RequestFactory().get('/', HTTP_ACCEPT_ENCODING='gzip')
    )
    for user in (1, 2):
        session = SessionStore()
        session['_auth_user_id'] = user
        session.save()
    if engine == 'redis':
        cache.lock('import-lock', timeout=3600).acquire()


def write_celery():
    from celery import Celery

    app = Celery('shop', broker=url, backend=url)
    for order in (1, 2, 3):
        app.send_task('shop.send_receipt', args=[order, 'Zoë'])
    app.send_task('shop.resize', args=[7], queue='images', priority=6)
    app.backend.store_result('0b6f1c1e-3d52-4b0c-9d0a-5f6a7c8d9e01', {'sent': True}, 'SUCCESS')


def write_rq():
    from datetime import timedelta

    from redis import Redis
    from rq import Queue

    queue = Queue(connection=Redis.from_url(url))
    for order in (1, 2, 3):
        queue.enqueue('shop.send_receipt', order)
    queue.enqueue_in(timedelta(hours=1), 'shop.remind', 7)


{'django': write_django, 'celery': write_celery, 'rq': write_rq}[framework](*options)
